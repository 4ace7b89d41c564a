import assert from "node:assert/strict";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { FULL_CAPABILITIES } from "./editor";
import { installed, projects } from "./project";

const AS_VS_CODE = {
  status: true,
  plainMessages: true,
  lineLinks: true,
  commands: ["taipan.selectInterpreter", "taipan.explain"],
};
const capabilities = structuredClone(FULL_CAPABILITIES);
capabilities.textDocument.publishDiagnostics.codeDescriptionSupport = true;

describe("what a client may ask for", () => {
  const openProject = projects();
  const open = (files, initializationOptions = AS_VS_CODE) =>
    openProject(files, { capabilities, initialize: { initializationOptions } });
  const CRASH = "def f(name: str | None):\n    return name.upper()\n";

  it("messages and titles without backticks", async () => {
    const { editor } = await open(CRASH);
    const [problem] = await editor.problems("main.py");
    const titles = (await editor.fixes("main.py", problem)).map(({ title }) => title);
    assert.match(problem.message, /'name'/);
    assert.doesNotMatch([problem.message, problem.relatedInformation[0].message, ...titles].join(), /`/);
  });

  it("a link from a code to the command that explains it", async () => {
    const { editor } = await open(CRASH);
    const [{ codeDescription }] = await editor.problems("main.py");
    assert.equal(decodeURIComponent(codeDescription.href), 'command:taipan.explain?["union-attr"]');
    assert.match(await editor.request("taipan/explain", { code: "union-attr" }), /^# `union-attr`[^]*```py/);
    assert.equal(await editor.request("taipan/explain", { code: "no-such-code" }), null);
  });

  it("or to the bundled manual, in a client without the command", async () => {
    const { editor } = await open(CRASH, {});
    const [{ codeDescription, message }] = await editor.problems("main.py");
    assert.match(message, /`name`/);
    assert.match(codeDescription.href, /#union-attr$/);
    assert.match(fs.readFileSync(fileURLToPath(codeDescription.href), "utf8"), /### `union-attr`/);
  });

  it("links from a hover to its lines", async () => {
    const { editor, cursor } = await open("def f(name: str | None):\n    assert name\n    return $0name\n");
    const { contents } = await editor.ask("hover", cursor);
    assert.ok(contents.value.endsWith(`on [line 2](<${editor.uri("main.py")}#L2>)`), contents.value);
  });

  const FRESH_CHECKOUT = {
    "main.py": "import httpx, requests\nimport present\nprint(httpx, requests, present)\n",
    "pyproject.toml": '[project]\nrequires-python = ">=3.10"\ndependencies = ["httpx", "requests", "unused"]\n',
    ...installed({ "present.py": "" }),
  };

  it("a status that tells the interpreter from the target, and names the missing packages", async () => {
    const { editor } = await open(FRESH_CHECKOUT);
    const { pythonVersion, environmentVersion, missingPackages } = await editor.next("taipan/status");
    assert.deepEqual([pythonVersion, environmentVersion, missingPackages], ["3.10", "3.12", ["httpx", "requests"]]);
  });

  it("another interpreter as the fix for a missing package, where the client has the command", async () => {
    for (const [options, command] of [[AS_VS_CODE, "taipan.selectInterpreter"], [{}]]) {
      const { editor } = await open(FRESH_CHECKOUT, options);
      const problems = await editor.problems("main.py");
      assert.equal(problems.length, 2);
      for (const problem of problems)
        assert.equal((await editor.fixes("main.py", problem))[0].command?.command, command);
    }
  });
});
