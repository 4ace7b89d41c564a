import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { makeEnvironment, makeFolder, realPython, writeFiles } from "../project/folders";
import { report, taipan } from "./command";

const dist = path.join(__dirname, "../../dist");

const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

describe("taipan check", () => {
  it("exits 0 on clean code, with no Python installed", () => {
    const { status, stdout, stderr } = taipan(makeFolder({ "a.py": "import os\n" }), ["check"]);
    assert.deepEqual([status, stdout, stderr], [0, "Checked 1 file: no errors\n", ""]);
  });

  it("prints the same with any number of jobs", () => {
    const module = (i) => `import m${(i + 1) % 12} as other\ndef f(): return other.f() or ${i}\nother.f().rael\nPath\n`;
    const root = makeFolder(Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`m${i}.py`, module(i)])));
    const alone = report(root, "--jobs", "1");
    assert.equal(alone.summary.errors, 24);
    for (const jobs of ["2", "5"]) assert.deepEqual(report(root, "--jobs", jobs), alone);
    assert.equal(taipan(root, ["check", "--jobs", "0"]).status, 2);
  });

  it("knows what other files put on a class, whichever files are checked and by how many jobs", () => {
    const root = makeFolder({
      "app/__init__.py": "",
      "app/base.py":
        "class Base:\n    size = None\n    def f(self):\n        return self.size.real, self.name, self.tag, self.typo\n",
      "app/child.py": "from app.base import Base\nclass Child(Base):\n    size = name = 1\n",
      "start.py": "from app.base import Base\nBase.tag = 1\n",
    });
    const { diagnostics } = report(root, "--jobs", "1");
    assert.deepEqual(
      diagnostics.map(({ message }) => /`typo`/.test(message)),
      [true],
    );
    assert.deepEqual(report(root, "--jobs", "3").diagnostics, diagnostics);
    assert.deepEqual(report(root, "app/base.py").diagnostics, diagnostics);
  });

  it("exits 0 on warnings and 1 on errors", () => {
    const files = { "a.py": "import nowhere\n" };
    assert.equal(taipan(makeFolder(files), ["check"]).status, 1);
    const lenient = makeFolder({ ...files, "taipan.toml": 'severity.import-not-found = "warning"' });
    const { status, stdout } = taipan(lenient, ["check"]);
    assert.equal(status, 0);
    assert.match(stdout, /no errors, 1 warning\n$/);
  });

  it("prints JSON with ranges in UTF-16 units", () => {
    const { diagnostics, summary } = report(makeFolder({ "pkg/a.py": "'😀'; import nowhere\n", "b.py": "" }));
    const [{ message, ...fields }] = diagnostics;
    assert.deepEqual(fields, {
      file: "pkg/a.py",
      severity: "error",
      code: "import-not-found",
      range: range(0, 13, 20),
    });
    assert.match(message, /nowhere/);
    assert.deepEqual(summary, { files: 2, errors: 1, warnings: 0 });
  });

  it("gives the same answer however a file was saved, and checks the rest when one is unreadable", () => {
    const text = "# coding: utf-8\nif 1:\n\té = 1; import nowhere\n";
    const variants = {
      "plain.py": text,
      "bom.py": `\ufeff${text}`,
      "crlf.py": text.replaceAll("\n", "\r\n"),
      "cr.py": text.replaceAll("\n", "\r"),
      "feed.py": text.replace("if", "\fif").trimEnd(),
      "latin.py": Buffer.from(text.replace("utf-8", "latin-1"), "latin1"),
      "[a] ü/b c.py": text,
    };
    const root = writeFiles(`${makeFolder()}/my [project]`, { ...variants, "bad.py": Buffer.from([0xe9]) });
    const { diagnostics } = report(root);
    assert.deepEqual(Object.fromEntries(diagnostics.map((each) => [each.file, each.range])), {
      ...Object.fromEntries(Object.keys(variants).map((name) => [name, range(2, 15, 22)])),
      "bad.py": range(0, 0, 0),
    });
  });

  it("underlines the range, allowing for tabs and wide characters", () => {
    const { stdout } = taipan(makeFolder({ "a.py": "if 1:\n\t名 = 1; import nowhere\n" }), ["check"]);
    const [headline, ...rest] = stdout.split("\n");
    assert.match(headline, /^a\.py:2:16: error: .*\[import-not-found\]$/);
    assert.deepEqual(rest.slice(0, 2), ["  2 |     名 = 1; import nowhere", "    |                    ^^^^^^^"]);
  });

  it("prints one line for each diagnostic in the concise format", () => {
    const root = makeFolder({ "a.py": "import nowhere\nimport neither\n" });
    const { stdout } = taipan(root, ["check", "--output-format", "concise"]);
    assert.deepEqual(stdout.match(/^\S+/gm), ["a.py:1:8:", "a.py:2:8:", "Checked"]);
  });

  it("escapes the github format", () => {
    const root = makeFolder({ "a,b:%\n.py": "import nowhere\n" });
    const [line] = taipan(root, ["check", "--output-format", "github"]).stdout.split("\n");
    assert.match(line, /^::error file=a%2Cb%3A%25%0A\.py,line=1,endLine=1,col=8,endColumn=15,title=.*::.*%0ANo Python/);
  });

  it("uses colour only when asked, and never passes on the file's control characters", () => {
    const root = makeFolder({ "a.py": "import nowhere  # \x1b[2J\n" });
    const hasEscape = (env) => taipan(root, ["check"], env).stdout.includes("\x1b");
    assert.deepEqual([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(hasEscape), [
      false,
      true,
      false,
    ]);
  });

  const MISUSES = {
    "check missing.py": /missing\.py: no such file/,
    "check --pyton x": /unknown option '--pyton'.*--python/,
    "check --output-format xml": /full, concise, json, github/,
    "check --python-version 2.7": /3\.8 to 3\.14/,
    "check --python ./nothing": /no such file or folder/,
    "check empty": /No Python files to check in empty/,
    chek: /unknown command/,
  };
  for (const [command, cause] of Object.entries(MISUSES)) {
    it(`exits 2 with one line for "${command}"`, () => {
      const { status, stdout, stderr } = taipan(makeFolder({ "a.py": "", "empty/notes": "" }), command.split(" "));
      assert.deepEqual([status, stdout], [2, ""]);
      assert.match(stderr, /^taipan: .*\n$/);
      assert.match(stderr, cause);
    });
  }

  it("stops at broken settings, and goes on after an unknown key", () => {
    const run = (text) => taipan(makeFolder({ "a.py": "", "taipan.toml": text }), ["check"]);
    const [broken, unknown] = [run("\nexclude = ["), run("exlude = []")];
    assert.deepEqual([broken.status, unknown.status], [2, 0]);
    assert.match(broken.stderr, /^taipan\.toml:2: error: Invalid TOML/);
    assert.match(unknown.stderr, /^taipan\.toml:1: warning: .*did you mean "exclude"/);
  });

  it("finds the project from a folder inside it, and from outside", () => {
    const root = makeFolder({ "pyproject.toml": "", "src/p.py": "", "tests/a.py": "import p, library\n" });
    const site = makeEnvironment(`${root}/.venv`, { "library.py": "" });
    const clean = { files: 1, errors: 0, warnings: 0 };
    assert.deepEqual(report(`${root}/tests`).summary, clean);
    assert.deepEqual(report(makeFolder(), `${root}/tests/a.py`).summary, clean);
    assert.ok(taipan(root, ["check", "--verbose"]).stderr.includes(`    ${site}\n`));
  });

  it("has the stack for the deepest expression that the parser allows", () => {
    const { diagnostics } = report(makeFolder({ "a.py": `x = "a"${".strip()".repeat(1500)}\nimport nowhere\n` }));
    assert.deepEqual(
      diagnostics.map(({ code }) => code),
      ["import-not-found"],
    );
  });

  it("shows a long check's progress on a terminal alone, and then clears it", () => {
    const root = makeFolder({
      "a.py": "",
      "b.py": "",
      "slow.js": "let now = 0; performance.now = () => (now += 1000);",
    });
    const env = { NODE_OPTIONS: "--require ./slow.js", NO_COLOR: "1" };
    const onTerminal = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, `${dist}/cli.js`, "check"];
    const { stdout } = spawnSync(realPython(), onTerminal, { cwd: root, env, encoding: "utf8" });
    const shown = ["", "Checking 1 of 2 files", "Checking 2 of 2 files", "Checked 2 files: no errors\r\n"];
    assert.deepEqual(stdout.split("\r\x1b[K"), shown);
    assert.equal(taipan(root, ["check"], env).stderr, "");
  });
});
