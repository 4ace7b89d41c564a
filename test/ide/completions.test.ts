import fs from "node:fs";
import path from "node:path";
import { COMPLETION_STEPS, SIGNATURE_STEPS } from "./completion-steps";
import { playScenarios } from "./scenario";

const folder = path.join(__dirname, "completions");

for (const suite of fs.readdirSync(folder)) {
  describe(`completions: ${path.basename(suite, ".txt")}`, () => {
    playScenarios(path.join(folder, suite), {
      steps: { ...COMPLETION_STEPS, ...SIGNATURE_STEPS },
      checksErrors: false,
    });
  });
}
