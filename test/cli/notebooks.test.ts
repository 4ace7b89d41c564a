import assert from "node:assert/strict";
import fs from "node:fs";
import { makeFolder } from "../project/folders";
import { report, taipan } from "./command";

const code = (source) => ({ cell_type: "code", source });
const notebook = (cells, metadata = {}) => JSON.stringify({ nbformat: 4, metadata, cells });
const CELLS = [
  { cell_type: "markdown", source: ["# Not Python\n"] },
  code(["%matplotlib inline\n", "import re\n", 'found = re.match("a", "b")']),
  code("%%bash\nls -l"),
  code("print(1)\n%time found.group()"),
];

describe("taipan check NOTEBOOK", () => {
  it("gives each place within its cell", () => {
    const root = makeFolder({ "a.ipynb": notebook(CELLS), "b.py": "" });
    const [{ cell, range, related }, ...others] = report(root, "a.ipynb").diagnostics;
    assert.deepEqual([cell, range.start, others], [4, { line: 1, character: 12 }, []]);
    assert.deepEqual([related[0].cell, related[0].range.start.line], [2, 2]);
    const { status, stdout } = taipan(root, ["check", "a.ipynb"]);
    assert.equal(status, 1);
    assert.match(stdout, /^a\.ipynb:cell 4:2:13: error: .*\n {2}2 \| %time found\.group\(\)\n/);
    assert.equal(report(root).summary.files, 1);
  });

  it("passes an empty notebook and one in another language", () => {
    const root = makeFolder({
      "a.ipynb": "",
      "r.ipynb": notebook([code("x <- c(1)")], { kernelspec: { language: "R" } }),
    });
    assert.deepEqual(report(root, "a.ipynb", "r.ipynb").summary, { files: 2, errors: 0, warnings: 0 });
  });

  it("says why a notebook cannot be read", () => {
    const files = {
      "a.ipynb": '{"cells": [',
      "b.ipynb": "{}",
      "c.ipynb": '{"worksheets": []}',
      "d.ipynb": notebook([code(1)]),
      "e.ipynb": notebook([{}]),
    };
    const messages = report(makeFolder(files), ...Object.keys(files)).diagnostics.map(({ message }) => message);
    assert.match(
      messages.join("\n"),
      /not valid JSON.*\n.*no list of "cells"\n.*older than nbformat 4.*\n.*"source"\n.*"cell_type"/,
    );
  });

  it("reads the numbers that only Python's json allows, and leaves those words in the code", () => {
    const text = notebook([{ ...code("NaN"), outputs: [0] }]).replace("[0]", "[NaN, -Infinity]");
    const [{ message }] = report(makeFolder({ "a.ipynb": text }), "a.ipynb").diagnostics;
    assert.match(message, /^`NaN` is not defined/);
  });

  it("is left alone by --fix", () => {
    const text = notebook([code("from typing import Optional\ndef f(x: int = None): ...")]);
    const root = makeFolder({ "a.ipynb": text });
    assert.equal(taipan(root, ["check", "--fix", "a.ipynb"]).status, 1);
    assert.equal(fs.readFileSync(`${root}/a.ipynb`, "utf8"), text);
  });
});
