// Seeded mutations of real files. `FUZZ_ROUNDS` makes the run longer, and `FUZZ_SEED` makes it another.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { makeFolder, workspaceIn } from "../project/folders";
import { findPython, mutate, pythonFilesIn, seededRandom } from "../syntax/parsing";
import { casesIn } from "./markdown";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 600);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const LONGEST_FILE = 30_000;

/** Puts one of the file's own names in the place of another, which keeps the syntax and tangles the meaning. */
function swapName(text, random) {
  const names = [...text.matchAll(/\b[A-Za-z_]\w*\b/g)];
  if (names.length === 0) return text;
  const [old, [replacement]] = [names[random(names.length)], names[random(names.length)]];
  return text.slice(0, old.index) + replacement + text.slice(old.index + old[0].length);
}

function typingSamples() {
  const folder = path.join(__dirname, "cases");
  const pages = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));
  const cases = pages.sort().flatMap((page) => casesIn(fs.readFileSync(path.join(folder, page), "utf8")));
  return cases.flatMap(({ files }) => Object.values<string>(files)).map((text) => text.replace(/ +#.*/g, ""));
}

describe("the checker, on mutated files", function () {
  this.timeout(0);

  it("never faults", () => {
    const random = seededRandom(SEED);
    const samples = typingSamples();
    const library = process.env.FUZZ_FOLDER ?? findPython()?.library;
    const files = (library ? pythonFilesIn(library) : []).filter((file) => fs.statSync(file).size < LONGEST_FILE);
    const root = makeFolder();
    const workspace = workspaceIn(root, { pythonVersion: "3.13" });
    const file = path.join(root, "mutant.py");
    for (let round = 0; round < ROUNDS; round++) {
      const isSample = files.length === 0 || round % 3 !== 0;
      let text = isSample ? samples[random(samples.length)] : fs.readFileSync(files[random(files.length)], "utf8");
      for (let edits = 1 + random(isSample ? 8 : 40); edits > 0; edits--)
        text = (random(5) ? swapName : mutate)(text, random);
      workspace.open(file, text);
      const fault = diagnosticsOf(workspace, file).find(
        ({ code }) => code === "internal-error" || code === "too-complex",
      );
      if (fault)
        assert.fail(`Round ${round} of seed ${SEED}: ${fault.finding?.data.error?.stack ?? fault.message}\n${text}`);
    }
  });
});
