// Runs the examples of docs/completions.md. The comment on the cursor's line says what must happen.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { COMPLETION_STEPS, SIGNATURE_STEPS } from "./completion-steps";
import { openScenario } from "./scenario";

const page = fs.readFileSync(path.join(__dirname, "../../docs/completions.md"), "utf8");
const blocks = [...page.matchAll(/^```py\n([^]*?)^```/gm)].map(([, code]) => code);

const names = (list) => list.replace(/[",=]/g, "");

const CLAIMS = {
  "starts with": (scenario, list) => COMPLETION_STEPS.leads(scenario, names(list)),
  "offers only": (scenario, list) => COMPLETION_STEPS.only(scenario, names(list)),
  /** The next block is the file afterwards. */
  accept: (scenario, name, next) => COMPLETION_STEPS.accept(scenario, `${name} ${next}`),
  "accept with check": (scenario, name, next) => COMPLETION_STEPS.accept(scenario, `${name}+ ${next}`),
  shows: SIGNATURE_STEPS.signature,
};

describe("the examples of docs/completions.md", () => {
  blocks.forEach((block, i) => {
    if (!block.includes("‸")) return;
    const [comment, claim, argument] = / {2}# ([a-z ]+): (.*)/.exec(block);
    it(`${claim}: ${argument}`, () => {
      const marked = block.replace(comment, "");
      const start = marked.indexOf("‸");
      assert.ok(CLAIMS[claim], `unknown claim: ${claim}`);
      CLAIMS[claim](
        openScenario({ text: marked.replace("‸", ""), span: { start, end: start } }),
        argument,
        blocks[i + 1],
      );
    });
  });
});
