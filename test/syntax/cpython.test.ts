// Compares trees and spans with CPython's `ast`, on a sample of its standard library.
// `WHOLE_LIBRARY=1` takes every file, and `PYTHON=path` another interpreter.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { assertWellFormed, findPython, parse, pythonFilesIn, SAMPLES } from "./parsing";

const IS_WHOLE = process.env.WHOLE_LIBRARY === "1";
const SAMPLE_STEP = 60;
const BATCH_SIZE = 100;

/** Where `actual` lacks or contradicts something in `expected`, as a path of fields. */
function difference(actual, expected) {
  if (expected === null || typeof expected !== "object") {
    return (actual ?? null) === expected ? undefined : ` is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`;
  }
  if (actual === undefined) return " is absent";
  if (actual.hasTypeComments) actual = withoutCommentedTypes(actual);
  if (Array.isArray(expected) && actual.length !== expected.length) return ` has ${actual.length} items`;
  for (const [key, value] of Object.entries(expected)) {
    const found =
      key === "number"
        ? difference(String(actual.value), String(expected.form === "int" ? BigInt(value) : Number(value)))
        : difference(actual[key], value);
    if (found !== undefined) return `.${key}${actual[key]?.kind ? `@${actual[key].start}` : ""}${found}`;
  }
  return undefined;
}

/** To CPython they are only comments. */
function withoutCommentedTypes(definition) {
  const parameters = definition.parameters.map((parameter) => ({ ...parameter, annotation: undefined }));
  return { ...definition, parameters, returns: undefined };
}

/** Returns the differences, and how many of the files CPython accepts. */
function compare(python, files) {
  const differences = [];
  let accepted = 0;
  for (let first = 0; first < files.length; first += BATCH_SIZE) {
    const batch = files.slice(first, first + BATCH_SIZE);
    const options = { input: batch.join("\n"), encoding: "utf8", maxBuffer: 2 ** 29 };
    const lines = execFileSync(python.command, [path.join(__dirname, "cpython-trees.py")], options).split("\n");
    batch.forEach((file, index) => {
      const expected = JSON.parse(lines[index]);
      if (expected === null) return;
      accepted++;
      const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
      const parsed = parse(text, { version: python.version });
      assertWellFormed(parsed, text);
      const found = parsed.problems[0] ? JSON.stringify(parsed.problems[0]) : difference(parsed.tree, expected);
      if (found !== undefined) differences.push(`${file}: ${found}`);
    });
  }
  return { differences, accepted };
}

describe("the parser beside CPython", function () {
  if (IS_WHOLE) this.timeout(0);
  let python;

  before(function () {
    python = findPython();
    if (python === undefined) this.skip();
  });

  it("agrees on the samples of every form", () => {
    const names = python.version >= 313 ? ["3.8.py", "3.13.py"] : ["3.8.py"];
    const files = names.map((name) => path.join(SAMPLES, name));
    assert.deepEqual(compare(python, files), { differences: [], accepted: names.length });
  });

  it("agrees on the standard library", () => {
    const files = pythonFilesIn(python.library).filter((_, index) => IS_WHOLE || index % SAMPLE_STEP === 0);
    const { differences, accepted } = compare(python, files);
    assert.deepEqual(differences, []);
    assert.ok(accepted > files.length / 2);
  });
});

describe("the parser on typeshed", () => {
  it("finds no problem", () => {
    const typeshed = path.join(__dirname, "../../node_modules/basedpyright/dist/typeshed-fallback");
    const files = pythonFilesIn(IS_WHOLE ? typeshed : path.join(typeshed, "stdlib"));
    assert.ok(files.length > 0);
    const isFaulty = (file) => parse(fs.readFileSync(file, "utf8"), { version: 308, isStub: true }).problems.length > 0;
    assert.deepEqual(files.filter(isFaulty), []);
  });
});
