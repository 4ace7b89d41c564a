import assert from "node:assert/strict";
import { SourceText } from "../../server/src/syntax/source-text";

describe("source text", () => {
  const source = new SourceText("a\r\nbc\rd🙂e\n");

  it("ends lines at each kind of break", () => {
    const lines = Array.from({ length: source.lineCount }, (_, line) =>
      source.slice({ start: source.lineStart(line), end: source.lineEnd(line) }),
    );
    assert.deepEqual(lines, ["a", "bc", "d🙂e", ""]);
  });

  it("converts between offsets and positions in UTF-16 units", () => {
    assert.deepEqual(source.positionAt(9), { line: 2, character: 3 });
    assert.equal(source.offsetAt({ line: 2, character: 3 }), 9);
  });

  it("clamps what is out of range", () => {
    assert.equal(source.offsetAt({ line: 0, character: 99 }), 1);
    assert.equal(source.offsetAt({ line: 99, character: 0 }), source.text.length);
    assert.deepEqual(source.positionAt(99), { line: 3, character: 0 });
  });

  it("knows the file's own line break", () => {
    assert.deepEqual(
      ["a\r\n", "a\r", "a\n", "a"].map((text) => new SourceText(text).lineBreak),
      ["\r\n", "\r", "\n", "\n"],
    );
  });
});
