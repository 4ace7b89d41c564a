import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import SARIF_SCHEMA from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
import Ajv from "ajv-draft-04";
import { makeFolder, writeFiles } from "../project/folders";
import { CLI, taipan } from "./command";

// The fields that GitLab's manual requires of a Code Quality report.
const object = (properties) => ({ type: "object", required: Object.keys(properties), properties });
const text = { type: "string", minLength: 1 };
const GITLAB_SCHEMA = {
  type: "array",
  items: object({
    description: text,
    check_name: text,
    fingerprint: text,
    severity: { enum: ["info", "minor", "major", "critical", "blocker"] },
    location: object({ path: text, lines: object({ begin: { type: "integer", minimum: 1 } }) }),
  }),
};

const FILES = {
  ".git/HEAD": "",
  "back end/a.py": "def f(x: str | None):\n    x.upper()\n    x.upper()\nreveal_type(len(1))\n",
  "back end/b.ipynb": JSON.stringify({ cells: [{ cell_type: "code", source: "\nlen(1)" }] }),
};

const print = (root, format, env = {}) =>
  taipan(`${root}/back end`, ["check", "--output-format", format, "a.py", "b.ipynb"], env).stdout;

function assertValid(schema, value) {
  const ajv = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false });
  assert.ok(ajv.validate(schema, value), ajv.errorsText());
}

describe("the formats for code hosts", () => {
  it("give valid SARIF, with paths from the repository's top", () => {
    const log = JSON.parse(print(makeFolder(FILES), "sarif"));
    assertValid(SARIF_SCHEMA, log);
    const [{ tool, results }] = log.runs;
    assert.deepEqual(results[0].locations[0].physicalLocation, {
      artifactLocation: { uri: "back%20end/a.py" },
      region: { startLine: 2, endLine: 2, startColumn: 7, endColumn: 12 },
    });
    assert.match(results.at(-1).message.text, /^Cell 1, line 2: /);
    assert.deepEqual(
      tool.driver.rules.map(({ id }) => id),
      ["arg-type", "reveal-type", "union-attr"],
    );
  });

  it("give a valid GitLab report, whose fingerprints are distinct and outlive moved lines", () => {
    const root = makeFolder(FILES);
    const issues = JSON.parse(print(root, "gitlab"));
    assertValid(GITLAB_SCHEMA, issues);
    assert.deepEqual(issues[0].location, { path: "back end/a.py", lines: { begin: 2, end: 2 } });
    const fingerprints = issues.map(({ fingerprint }) => fingerprint);
    assert.equal(new Set(fingerprints).size, issues.length);
    writeFiles(root, { "back end/a.py": `\n\n${FILES["back end/a.py"]}` });
    assert.deepEqual(
      JSON.parse(print(root, "gitlab")).map(({ fingerprint }) => fingerprint),
      fingerprints,
    );
  });

  it("take the top from GITHUB_WORKSPACE where there is no .git", () => {
    const root = makeFolder(FILES);
    fs.rmSync(`${root}/.git`, { recursive: true });
    assert.match(print(root, "github", { GITHUB_WORKSPACE: root }), /^::error file=back end\/a\.py,line=2,/);
  });
});

describe("taipan check with a reader that has left", () => {
  async function statusWithout(stream, flag) {
    const child = spawn(process.execPath, [CLI, "check", flag], { cwd: makeFolder({ "a.py": "" }), env: {} });
    child[stream].destroy();
    try {
      return (await once(child, "exit", { signal: AbortSignal.timeout(30_000) }))[0];
    } finally {
      child.kill();
    }
  }

  it("keeps its exit code when stderr is closed", async () =>
    assert.equal(await statusWithout("stderr", "--verbose"), 0));
  it("stops watching when stdout is closed", async () => assert.equal(await statusWithout("stdout", "--watch"), 0));
});
