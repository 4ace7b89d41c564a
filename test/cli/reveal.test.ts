import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { makeFolder } from "../project/folders";

const FILES = {
  "shout.py":
    'def shout(label: str | None) -> str:\n    if label is None:\n        return ""\n    return label.upper()\n',
  "wide.py": 'size = 1.5\nprint("🙂🙂🙂🙂🙂🙂", size)\n',
  "loud.py": 'def f():\n    "red \\x1b[31m \\u202e text"\nf\nx = "\\x9b"\nx\n',
  "bytes.py": Buffer.from([0xff, 0xfe, 0x41]),
  "folder/a.py": "",
};

function reveal(args, files = FILES) {
  const cli = path.join(__dirname, "../../dist/cli.js");
  return spawnSync(process.execPath, [cli, "reveal", ...args], { cwd: makeFolder(files), env: {}, encoding: "utf8" });
}

describe("taipan reveal", () => {
  it("prints what the manual says it does", () => {
    const manual = fs.readFileSync(path.join(__dirname, "../../docs/command-line.md"), "utf8");
    const [, place, output] = /\$ taipan reveal (.*)\n([^]*?)```\n/.exec(manual);
    const { status, stdout, stderr } = reveal([place]);
    assert.deepEqual([status, stdout, stderr], [0, output, ""]);
  });

  it("counts columns in characters, and takes a place as `check` prints it", () => {
    assert.match(reveal(["wide.py:2:17:"]).stdout, /^size: float\n/);
  });

  it("keeps the file's text from acting on the terminal", () => {
    const printed = reveal(["loud.py:3:1"]).stdout + reveal(["loud.py:5:1"]).stdout;
    assert.match(printed, /red .*text[^]*x: Literal/);
    assert.doesNotMatch(printed.replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  });

  it("exits 1 where nothing has a type", () => {
    const { status, stdout, stderr } = reveal(["shout.py:2:1"]);
    assert.deepEqual([status, stdout, stderr], [1, "", "taipan: Nothing at shout.py:2:1 has a type\n"]);
  });

  const MISTAKES = [
    ["shout.py:4", /Expected FILE:LINE:COLUMN/],
    ["shout.py:9:1", /shout.py has no line 9/],
    ["shout.py:1:0", /Line 1 of shout.py has no column 0/],
    ["gone.py:1:1", /gone.py/],
    ["bytes.py:1:1", /bytes.py: .*UTF/i],
    ["folder:1:1", /folder: /],
  ] as const;
  for (const [place, words] of MISTAKES) {
    it(`exits 2 on ${place}, and says why`, () => {
      const { status, stderr } = reveal([place]);
      assert.equal(status, 2);
      assert.match(stderr, words);
    });
  }

  it("exits 2 on broken settings", () => {
    const { status, stderr } = reveal(["shout.py:4:12"], { ...FILES, "taipan.toml": "[" });
    assert.equal(status, 2);
    assert.match(stderr, /taipan.toml:1/);
  });
});
