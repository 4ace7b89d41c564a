// Seeded mutations of real files. `FUZZ_ROUNDS` makes the run longer, and `FUZZ_SEED` makes it another.

import fs from "node:fs";
import { assignedAttributes } from "../../server/src/scopes/attributes";
import { bindModule, scopeOf } from "../../server/src/scopes/binder";
import { parseQuotedAnnotation } from "../../server/src/syntax/parser";
import { forEachChild } from "../../server/src/syntax/walk";
import { assertWellFormed, findPython, mutate, parse, pythonFilesIn, readSample, seededRandom } from "./parsing";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1500);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const EXCERPT_LENGTH = 4000;

function visitEverything(node, scope, text) {
  if (node.kind === "String") parseQuotedAnnotation(node, text);
  const hasScope = ["ClassDef", "FunctionDef", "Lambda", "Comprehension"].includes(node.kind);
  const inner = hasScope ? scopeOf(node, scope) : scope;
  if (node.kind === "ClassDef") assignedAttributes(inner);
  forEachChild(node, (child) => visitEverything(child, inner, text));
}

describe("mutated files", function () {
  this.timeout(0);

  it("always give a well-formed tree that can be bound", () => {
    const random = seededRandom(SEED);
    const samples = [readSample("3.8.py"), readSample("3.13.py")];
    const library = findPython()?.library;
    const files = library === undefined ? [] : pythonFilesIn(library);
    for (let round = 0; round < ROUNDS; round++) {
      const isSample = files.length === 0 || round % 2 === 0;
      let text = isSample ? samples[random(2)] : fs.readFileSync(files[random(files.length)], "utf8");
      text = text.substr(random(Math.max(1, text.length - EXCERPT_LENGTH)), EXCERPT_LENGTH);
      for (let edits = 1 + random(12); edits > 0; edits--) text = mutate(text, random);
      if (random(4) === 0) text = text.slice(0, random(text.length));
      try {
        const parsed = parse(text, { version: 308 + random(7), isNotebook: random(4) === 0 });
        assertWellFormed(parsed, text);
        const module = bindModule(parsed.tree, { version: 312, platform: "linux" }, { isStub: false });
        visitEverything(parsed.tree, module, text);
      } catch (cause) {
        throw new Error(`Round ${round} of seed ${SEED} failed: ${cause.message}`, { cause });
      }
    }
  });
});
