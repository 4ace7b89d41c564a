import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { splitByBaseline } from "../../server/src/ide/diagnostics/baselined";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { readBaselineFile, writeBaselineFile } from "../../server/src/project/baseline/baseline-file";
import { fingerprintOf } from "../../server/src/project/baseline/fingerprint";
import { makeFolder, workspaceIn, writeFiles } from "./folders";

const NAME = "taipan-baseline.json";

/** The lines of `file` that are reported once the baseline has been written for `a.py`, which then holds `after`. */
function linesAfter(before, after, file = "a.py") {
  const root = makeFolder({ "a.py": before });
  const [old, written] = [workspaceIn(root), path.join(root, "a.py")];
  const entries = diagnosticsOf(old, written).map(({ code, span }) =>
    fingerprintOf(old.analysisOf(written).file, code, span),
  );
  assert.ok(entries.length > 0);
  writeBaselineFile(path.join(root, NAME), new Map([["a.py", entries]]));
  fs.rmSync(written);
  writeFiles(root, { [file]: after });
  return unlistedLines(root, file);
}

function unlistedLines(root, file) {
  const [workspace, target] = [workspaceIn(root), path.join(root, file)];
  const { unlisted } = splitByBaseline(workspace, target, diagnosticsOf(workspace, target));
  return unlisted.map(({ span }) => workspace.analysisOf(target).file.source.lineOf(span.start) + 1);
}

describe("a baseline's entry", () => {
  const f = "def f(a: str | None, b: str | None):\n";

  it("outlives moved lines and other line ends", () => {
    assert.deepEqual(linesAfter(`${f}    a.upper()\n`, `import os\r\n\r\n${f}  print()\r\n  a.upper()\r\n`), []);
  });

  it("outlives reformatting", () => {
    const after = `${f}    return (\n        a.split(  # why\n            "x",\n            0xFF + int(0.5),\n        )\n    )\n`;
    assert.deepEqual(linesAfter(`${f}    return a.split(u'x',0xff+int(.5))\n`, after), []);
  });

  it("outlives reformatting where the code is too long to quote", () => {
    const items = Array.from({ length: 60 }, (_, i) => `'k${i}'`);
    const spread = items.map((item) => `    ${item.replaceAll("'", '"')},\n`).join("");
    assert.deepEqual(linesAfter(`x: int = [${items.join(",")}]\n`, `x: int = [\n${spread}]\n`), []);
  });

  it("outlives edits to the block under a header, to a far part of a long statement, and to an import's list", () => {
    assert.deepEqual(
      linesAfter(`${f}    if a.isdigit():\n        pass\n`, `${f}    if a.isdigit():\n        print(1)\n`),
      [],
    );
    const long = (word) => `x = [len(1), "${word.repeat(150)}"]\n`;
    assert.deepEqual(linesAfter(long("a"), long("b")), []);
    assert.deepEqual(linesAfter("from nowhere import b\n", "from nowhere import a, b\n"), []);
  });

  it("follows a renamed function, but not into another function", () => {
    const g = f.replace("def f", "def g");
    assert.deepEqual(linesAfter(`${f}    a.upper()\n`, `${g}    a.upper()\n`), []);
    assert.deepEqual(linesAfter(`${f}    a.upper()\n`, `${f}    pass\n${g}    a.upper()\n`), [4]);
  });

  it("follows a renamed file, but not into one that shares little with it", () => {
    assert.deepEqual(linesAfter("len(1)\nlen(2)\n", "len(1)\nlen(2)\nlen(3)\n", "pkg/b.py"), [3]);
    assert.deepEqual(linesAfter("len(1)\nlen(2)\n", "len(1)\n", "b.py"), [1]);
  });

  it("hides one diagnostic, and not a like one that replaces it or stands before it", () => {
    assert.deepEqual(linesAfter("len(1)\nlen(1)\n", "len(1)\nlen(1)\nlen(1)\n"), [3]);
    assert.deepEqual(linesAfter(`${f}    a.upper()\n`, `${f}    b.upper()\n`), [2]);
    assert.deepEqual(linesAfter(`${f}    a.upper()\n`, `${f}    b.upper()\n    a.upper()\n`), [2]);
  });
});

describe("a baseline file", () => {
  // As the first release with baselines wrote it. It must go on hiding these.
  const VERSION_1 = `{
  "version": 1,
  "files": {
    "pkg/a.py": [
      { "scope": "", "code": "import-not-found", "source": "nowhere" },
      { "scope": "Cart.total", "code": "union-attr", "source": "return text.upper()" }
    ]
  }
}
`;
  const source =
    "import nowhere\nclass Cart:\n    def total(self, text: str | None):\n        return text.upper()\nlen(1)\n";

  for (const [form, stored] of Object.entries({
    "as it was written": VERSION_1,
    "with a byte-order mark and Windows line ends": `\ufeff${VERSION_1.replaceAll("\n", "\r\n")}`,
    "in UTF-16": Buffer.from(`\ufeff${VERSION_1}`, "utf16le"),
    "with a comma left over": VERSION_1.replace('()" }', '()" },'),
  })) {
    it(`of version 1 is read ${form}`, () => {
      assert.deepEqual(unlistedLines(makeFolder({ [NAME]: stored, "pkg/a.py": source }), "pkg/a.py"), [5]);
    });
  }

  it("does not reach into another repository", () => {
    const root = makeFolder({ [NAME]: VERSION_1, "pkg/a.py": source, "pkg/.git/HEAD": "" });
    assert.deepEqual(unlistedLines(root, "pkg/a.py"), [1, 4, 5]);
  });

  for (const [stored, line, message] of [
    ["", 0, /it is empty/],
    [VERSION_1.slice(0, 70), 4, /not valid JSON/],
    [VERSION_1.replace('    "pkg', '<<<<<<< HEAD\n    "pkg'), 3, /merge conflict/],
    [VERSION_1.replace("1,", "2,"), 0, /version 2, from a newer Taipan/],
    [Buffer.from(VERSION_1.replace("nowhere", "nulle_part_é"), "latin1"), 4, /not valid UTF-8/],
    ["[]", 0, /lacks "version": 1/],
    ['{"version": 1}', 0, /no "files"/],
    [VERSION_1.replace('"nowhere"', "1"), 3, /each entry of "pkg\/a.py"/],
  ] as const) {
    it(`is refused with ${message.source}`, () => {
      const problem = readBaselineFile(path.join(makeFolder({ [NAME]: stored }), NAME));
      assert.ok("message" in problem);
      assert.match(problem.message, message);
      assert.equal(problem.line, line);
    });
  }
});
