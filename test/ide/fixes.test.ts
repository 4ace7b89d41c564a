import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { FIX_STEPS, fixesOf } from "./fix-steps";
import { openScenario, parseScenarios, playScenarios } from "./scenario";

const folder = path.join(__dirname, "fixes");

for (const suite of fs.readdirSync(folder)) {
  describe(`quick fixes: ${path.basename(suite, ".txt")}`, () => {
    playScenarios(path.join(folder, suite), { steps: FIX_STEPS });
  });
}

describe("quick fixes in a file with CRLF line ends", () => {
  const cases = fs
    .readdirSync(folder)
    .flatMap((suite) => parseScenarios(fs.readFileSync(path.join(folder, suite), "utf8")))
    .filter(({ files, errors }) => Object.keys(files).length === 0 && errors.length > 0);
  const toCrlf = (text) => text.replaceAll("\n", "\r\n");

  it("are the same, with the file's line ends", () => {
    for (const { title, text, span } of cases) {
      const plain = fixesOf(openScenario({ text, span })).map((fix) => toCrlf(fix.text));
      const start = toCrlf(text.slice(0, span.start)).length;
      const windows = fixesOf(openScenario({ text: toCrlf(text), span: { start, end: start } })).map((fix) => fix.text);
      assert.deepEqual(windows, plain, title);
    }
  });
});
