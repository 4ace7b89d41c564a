import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { editors, range } from "./editor";

const MODULES = ["textwrap.py", "dataclasses.py", "asyncio/queues.py"];
const PLACES_PER_FILE = Number(process.env.SWEEP_PLACES ?? 25);
const METHODS = [
  "hover",
  "completion",
  "definition",
  "codeAction",
  "signatureHelp",
  "documentHighlight",
  "typeDefinition",
  "references",
  "implementation",
  "prepareCallHierarchy",
  "prepareTypeHierarchy",
  "selectionRange",
  "onTypeFormatting",
];

describe("a sweep over the standard library's source", () => {
  const start = editors();
  const library = spawnSync("python3", ["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"], {
    encoding: "utf8",
  }).stdout?.trim();

  for (const module of MODULES) {
    it(`gets an answer everywhere in ${module}, whole and cut off mid-line`, async function () {
      if (!library) this.skip();
      this.timeout(PLACES_PER_FILE * 4000);
      const text = fs.readFileSync(path.join(library, module), "utf8");
      const offsets = [...text.matchAll(/[.(,[=]\s?|\b\w\w/g)].map((match) => match.index + match[0].length);
      const editor = await start({ settings: { inlayHints: { parameterNames: true, narrowedTypes: true } } });

      for (let place = 0; place < PLACES_PER_FILE; place++) {
        const offset = offsets[Math.floor(((place + 0.5) * offsets.length) / PLACES_PER_FILE)];
        const rest = text.slice(offset);
        for (const after of [rest, rest.replace(/.*/, ""), ""]) {
          const cursor = editor.type("swept.py", `${text.slice(0, offset)}$0${after}`);
          const where = `${module}:${cursor.position.line + 1}:${cursor.position.character + 1}`;
          for (const method of METHODS) {
            await assert.doesNotReject(
              editor.ask(method, cursor, { context: { diagnostics: [] }, positions: [cursor.position], ch: "\n" }),
              `${method} at ${where}`,
            );
          }
          await editor.ask("semanticTokens/full", cursor);
          await editor.ask("inlayHint", cursor, { range: range(0, 0, cursor.position.line + 1, 0) });
          const faults = (await editor.problems("swept.py")).filter(({ code }) => code === "internal-error");
          assert.deepEqual(faults, [], where);
        }
      }
      editor.assertNoErrorsLogged();
    });
  }
});
