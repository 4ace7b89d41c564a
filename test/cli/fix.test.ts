import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { makeFolder } from "../project/folders";

const cli = path.join(__dirname, "../../dist/cli.js");
const check = (cwd, ...args) =>
  spawnSync(process.execPath, [cli, "check", "--python-version", "3.12", ...args], { cwd, env: {}, encoding: "utf8" });
const read = (root, name, encoding: BufferEncoding = "utf8") => fs.readFileSync(path.join(root, name), encoding);

const IMPLICIT = "def greet(name: str = None) -> None: ...\n";
const EXPLICIT = "def greet(name: str | None = None) -> None: ...\n";
const NEEDS_GUARD = "def shout(label: str | None) -> str:\n    return label.upper()\n";

describe("taipan check --fix", () => {
  it("fixes annotations, leaves code alone, and reports what is left", () => {
    const root = makeFolder({ "a.py": IMPLICIT + NEEDS_GUARD });
    const { status, stdout, stderr } = check(root, "--fix", "--output-format", "json");
    assert.equal(read(root, "a.py"), EXPLICIT + NEEDS_GUARD);
    const codes = JSON.parse(stdout).diagnostics.map(({ code }) => code);
    assert.deepEqual([status, codes, stderr], [1, ["union-attr"], "Fixed 1 problem in 1 file\n"]);
  });

  it("exits 0 when nothing is left, and has nothing to do the second time", () => {
    const root = makeFolder({ "a.py": IMPLICIT });
    assert.equal(check(root, "--fix").status, 0);
    assert.equal(check(root, "--fix").stderr, "Nothing to fix\n");
  });

  it("widens an annotation to fit a wrong value only with --unsafe-fixes", () => {
    const root = makeFolder({ "a.py": 'count: int = "three"\n' });
    assert.deepEqual([check(root, "--fix").status, read(root, "a.py")], [1, 'count: int = "three"\n']);
    assert.match(check(root, "--diff", "--unsafe-fixes").stdout, /^\+count: int \| str/m);
    assert.equal(check(root, "--fix", "--unsafe-fixes").status, 0);
    assert.equal(read(root, "a.py"), 'count: int | str = "three"\n');
  });

  it("changes another file only if that is being checked too", () => {
    const library = "def draw(frame: int) -> None: ...\n";
    const root = makeFolder({ "a.py": "from b import draw\ndraw(None)\ndraw('x')\n", "b.py": library });
    assert.equal(check(root, "--fix", "--unsafe-fixes", "a.py").status, 1);
    assert.equal(read(root, "b.py"), library);
    assert.equal(check(root, "--fix", "--unsafe-fixes").status, 0);
    assert.equal(read(root, "b.py"), "def draw(frame: int | str | None) -> None: ...\n");
  });

  it("keeps the encoding, the byte-order mark, the line ends and the mode", () => {
    const latin = (line) => `# coding: latin-1\r\n# café\r\n${line.replace("\n", "\r\n")}`;
    const root = makeFolder({ "a.py": Buffer.from(latin(IMPLICIT), "latin1"), "b.py": `\ufeff${IMPLICIT}` });
    fs.chmodSync(path.join(root, "a.py"), 0o751);
    assert.equal(check(root, "--fix").status, 0);
    assert.equal(read(root, "a.py", "latin1"), latin(EXPLICIT));
    assert.equal(read(root, "b.py"), `\ufeff${EXPLICIT}`);
    assert.equal(fs.statSync(path.join(root, "a.py")).mode & 0o777, 0o751);
    assert.deepEqual(fs.readdirSync(root), ["a.py", "b.py"]);
  });

  it("names a file that it cannot write, leaves it whole, and fixes the others", () => {
    const narrow = "# coding: latin-1\ndef draw(frame: int) -> None: ...\n";
    const root = makeFolder({
      "a.py": "from b import draw\nclass Ж: ...\ndraw(Ж())\n",
      "b.py": narrow,
      "c.py": IMPLICIT,
    });
    const { status, stderr } = check(root, "--fix", "--unsafe-fixes");
    assert.equal(status, 2);
    assert.match(stderr, /^taipan: Cannot fix b\.py: .*encoding.*\nChanged 1 file\n$/);
    assert.deepEqual([read(root, "b.py"), read(root, "c.py")], [narrow, EXPLICIT]);
  });

  it("does not go with --watch", () => {
    const { status, stderr } = check(makeFolder({ "a.py": "" }), "--fix", "--watch");
    assert.equal(status, 2);
    assert.match(stderr, /--fix.*--watch/);
  });
});

describe("taipan check --diff", () => {
  it("prints the fixes and changes nothing, with or without --fix", () => {
    const root = makeFolder({ "a.py": IMPLICIT });
    for (const flags of [["--diff"], ["--fix", "--diff"]]) {
      const { status, stdout, stderr } = check(root, ...flags);
      assert.equal(stdout, `--- a.py\n+++ a.py\n@@ -1,1 +1,1 @@\n-${IMPLICIT}+${EXPLICIT}`);
      assert.deepEqual([status, stderr, read(root, "a.py")], [1, "Would fix 1 problem in 1 file\n", IMPLICIT]);
    }
  });

  it("prints a patch that applies", () => {
    const windows = (text) => `import os\r\n\r\n${text.trimEnd()}`;
    const root = makeFolder({ "pkg/a.py": windows(IMPLICIT) });
    execFileSync("git", ["apply", "-p0", "-"], { cwd: root, input: check(root, "--diff").stdout });
    assert.equal(read(root, "pkg/a.py"), windows(EXPLICIT));
  });

  it("prints one that `patch` applies to a file with a byte-order mark, and to a name with a space", () => {
    const root = makeFolder({ "a.py": `\ufeff${IMPLICIT}`, "my code/b c.py": IMPLICIT });
    execFileSync("patch", ["-p0", "--batch"], { cwd: root, input: check(root, "--diff").stdout });
    assert.deepEqual([read(root, "a.py"), read(root, "my code/b c.py")], [`\ufeff${EXPLICIT}`, EXPLICIT]);
  });
});
