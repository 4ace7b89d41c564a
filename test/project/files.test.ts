import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { normalizePath } from "../../server/src/project/files/paths";
import { decodeSource, writeSourceFile } from "../../server/src/project/files/source-encoding";
import { makeFolder, workspaceIn } from "./folders";

const latin1 = (text) => Buffer.from(text, "latin1");

describe("reading source files", () => {
  it("decodes as Python does", () => {
    assert.equal(decodeSource(Buffer.from("\ufeffx = 'é'\r\n")), "x = 'é'\r\n");
    assert.equal(decodeSource(latin1("# -*- coding: latin-1-unix -*-\né")).at(-1), "é");
    assert.equal(decodeSource(latin1("#!/bin/python\r# vim: fileencoding=cp1252\r\x80")).at(-1), "€");
    assert.equal(decodeSource(latin1("# coding: shift_jis\n\x82\xa0")).at(-1), "あ");
    assert.equal(decodeSource(Buffer.from("x = 1\n# coding: latin-1\né")).at(-1), "é");
  });

  const UNREADABLE = {
    "Line 2 is not valid UTF-8": latin1("x = 1\ny = 'é'\n"),
    'Line 2 is not valid in the declared encoding, "ascii"': latin1("# coding: ascii\né"),
    'the encoding "klingon"': "# coding: klingon\n",
    "UTF-16": Buffer.from("\ufeffx = 1", "utf16le"),
    "byte-order mark but declares": "\ufeff# coding: latin-1\n",
  };
  for (const [cause, content] of Object.entries(UNREADABLE)) {
    it(`reports once: ${cause}`, () => {
      const root = makeFolder({ "a.py": content });
      const [only, ...others] = diagnosticsOf(workspaceIn(root), `${root}/a.py`);
      assert.deepEqual([only.code, others], ["unreadable-file", []]);
      assert.ok(only.message.includes(cause), only.message);
    });
  }

  it("does not read a file past the size limit", () => {
    const root = makeFolder({ "a.py": "x = 1" });
    fs.truncateSync(`${root}/a.py`, 51 * 2 ** 20);
    assert.equal(diagnosticsOf(workspaceIn(root), `${root}/a.py`)[0].code, "too-complex");
  });

  it("reports a link that leads nowhere", () => {
    const root = makeFolder();
    fs.symlinkSync("a.py", `${root}/a.py`);
    const workspace = workspaceIn(root);
    assert.match(diagnosticsOf(workspace, workspace.listFiles()[0])[0].message, /too many symbolic links/);
  });

  it("has one spelling for a Windows path", () => {
    assert.equal(normalizePath("c:/my project\\a.py", path.win32), "C:\\my project\\a.py");
  });
});

describe("writing source files", () => {
  it("keeps the encoding, the mark, the mode and links", () => {
    const root = makeFolder({ "a.py": latin1("# coding: latin-1\n"), "b.py": "\ufeffx" });
    fs.chmodSync(`${root}/a.py`, 0o751);
    fs.symlinkSync("a.py", `${root}/link.py`);
    writeSourceFile(`${root}/link.py`, "# coding: latin-1\né");
    writeSourceFile(`${root}/b.py`, "y\r\n");
    assert.deepEqual(fs.readFileSync(`${root}/a.py`), latin1("# coding: latin-1\né"));
    assert.equal(fs.statSync(`${root}/a.py`).mode & 0o777, 0o751);
    assert.equal(fs.readFileSync(`${root}/b.py`, "utf8"), "\ufeffy\r\n");
    assert.deepEqual(fs.readdirSync(root), ["a.py", "b.py", "link.py"]);
  });

  it("keeps hard links together", () => {
    const root = makeFolder({ "a.py": "a longer text" });
    fs.linkSync(`${root}/a.py`, `${root}/b.py`);
    writeSourceFile(`${root}/a.py`, "short");
    assert.equal(fs.readFileSync(`${root}/b.py`, "utf8"), "short");
  });

  it("leaves the file alone when its encoding cannot hold the text", () => {
    const root = makeFolder({ "a.py": "# coding: latin-1\n" });
    assert.throws(() => writeSourceFile(`${root}/a.py`, "# coding: latin-1\nあ"), /cannot hold/);
    assert.equal(fs.readFileSync(`${root}/a.py`, "utf8"), "# coding: latin-1\n");
  });
});
