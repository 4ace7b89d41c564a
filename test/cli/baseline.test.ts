import assert from "node:assert/strict";
import fs from "node:fs";
import { makeFolder, writeFiles } from "../project/folders";
import { report, taipan } from "./command";

const stored = (root) => fs.readFileSync(`${root}/taipan-baseline.json`, "utf8");
const listed = (root) =>
  Object.entries<{ source }[]>(JSON.parse(stored(root)).files).flatMap(([file, entries]) =>
    entries.map(({ source }) => `${file}: ${source}`),
  );

function withBaseline(files, ...flags) {
  const root = makeFolder({ "pyproject.toml": "", ...files });
  assert.equal(taipan(root, ["check", "--write-baseline", ...flags]).status, 0);
  return root;
}

describe("taipan check with a baseline", () => {
  it("passes what it lists, from any folder, and fails what is new", () => {
    const root = withBaseline({ "pkg/a.py": "len(1)\n", "tools/pyproject.toml": "", "tools/b.py": "def f(:\n" });
    const { status, stdout, stderr } = taipan(`${root}/pkg`, ["check"]);
    assert.deepEqual([status, stdout, stderr], [0, "Checked 1 file: no errors (1 in the baseline)\n", ""]);
    assert.ok(!fs.existsSync(`${root}/tools/taipan-baseline.json`));
    writeFiles(root, { "pkg/a.py": "len(2)\nlen(1)\n" });
    assert.deepEqual(report(root, "--jobs", "2").summary, { files: 2, errors: 1, warnings: 0, baselined: 2 });
    assert.equal(report(root, "--no-baseline").summary.errors, 3);
  });

  it("writes the same bytes after code is moved and reformatted", () => {
    const root = withBaseline({ "a.py": "len(1)\nabs('x')\n" });
    const before = stored(root);
    writeFiles(root, { "a.py": '\nabs(\n    "x",\n)\nlen(1)\n' });
    taipan(root, ["check", "--write-baseline"]);
    assert.equal(stored(root), before);
  });

  it("says when entries are no longer needed, and prunes them without adding any", () => {
    const root = withBaseline({ "a.py": "len(1)\nlen(2)\n", "gone.py": "len(3)\n", "old.py": "len(4)\n" });
    fs.rmSync(`${root}/gone.py`);
    fs.renameSync(`${root}/old.py`, `${root}/new.py`);
    writeFiles(root, { "a.py": "len(1)\nlen(5)\n" });
    assert.match(taipan(root, ["check"]).stderr, /^taipan-baseline.json: 2 entries are no longer needed/);
    assert.equal(taipan(root, ["check", "--prune-baseline"]).status, 1);
    assert.deepEqual(listed(root), ["a.py: len(1)", "new.py: len(4)"]);
  });

  it("keeps the entries of files that a partial check leaves out", () => {
    const root = withBaseline({ "a.py": "len(1)\n", "b.py": "len(2)\n", "c.py": "len(3)\n" });
    fs.rmSync(`${root}/c.py`);
    assert.equal(taipan(root, ["check", "a.py"]).stderr, "");
    writeFiles(root, { "a.py": "len(4)\n" });
    taipan(root, ["check", "--write-baseline", "a.py"]);
    assert.deepEqual(listed(root), ["a.py: len(4)", "b.py: len(2)", "c.py: len(3)"]);
  });

  it("keeps the entries that this check could not have reported", () => {
    const root = withBaseline({ "a.py": "def f(): ...\n", "b.py": "len(1)\n" }, "--strict");
    const before = stored(root);
    writeFiles(root, { "b.py": Buffer.from([0xff, 0xfe, 0]) });
    taipan(root, ["check", "--prune-baseline"]);
    assert.equal(stored(root), before);
  });

  it("leaves a damaged one as it is", () => {
    const root = makeFolder({ "a.py": "", "taipan-baseline.json": '{"version": 1,\n' });
    for (const flags of [[], ["--write-baseline"]]) {
      const { status, stderr } = taipan(root, ["check", ...flags]);
      assert.equal(status, 2);
      assert.match(stderr, /^taipan-baseline.json:2: error: The baseline is damaged/);
    }
    assert.equal(stored(root), '{"version": 1,\n');
    assert.equal(taipan(root, ["check", "--no-baseline"]).status, 0);
  });
});
