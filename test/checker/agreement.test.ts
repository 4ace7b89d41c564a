// `FUZZ_ROUNDS` makes the seeded runs longer, and `FUZZ_SEED` makes them others.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { traceBody } from "../../server/src/checker/check/check-file";
import { inferredReturnType } from "../../server/src/checker/summaries/returns";
import { scopeOf } from "../../server/src/scopes/binder";
import { printWidened } from "../../server/src/types/print";
import { codesIn, makeFolder, realPython, workspaceIn } from "../project/folders";
import { nodesOf, seededRandom } from "../syntax/parsing";
import { bodyLines, functionText, PRELUDE } from "./programs";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 300);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

describe("a summary", () => {
  it("agrees with the body check at every return", () => {
    const random = seededRandom(SEED);
    // Each `return` gives a tuple of its own length, so that the summary keeps them apart.
    const texts = Array.from({ length: ROUNDS }, (_, i) => {
      let count = 0;
      return functionText(
        `f${i}`,
        bodyLines(random, (value) => `return (${value}, ${"0, ".repeat(count++)})`),
      );
    });
    const root = makeFolder({ "a.py": PRELUDE + texts.join("") });
    const { checker, file } = workspaceIn(root).analysisOf(path.join(root, "a.py"));
    const spelt = (text) => [...new Set(text.match(/tuple\[[^\]]*\]/g))].sort();
    texts.forEach((text, i) => {
      const [binding] = file.scope.symbols.get(`f${i}`).bindings;
      const { types } = traceBody(checker, file, scopeOf(binding.node, binding.scope));
      const checked = nodesOf(binding.node, "Return").flatMap(({ value }) => types.get(value) ?? []);
      const summary = printWidened(inferredReturnType(checker, binding));
      assert.deepEqual(spelt(summary), spelt(checked.map((type) => printWidened(type)).join()), text);
    });
  });
});

const RUNNER = `
import itertools, json, sys, traceback
import a
lines = set()
for name in [name for name in dir(a) if name[0] == "f" and name[1:].isdigit()]:
    for x, y, item, flag, inner, count in itertools.product([None, "x"], [None, "y"], [None, "i"], *[[0, 1]] * 3):
        try:
            getattr(a, name)(x, y, bool(flag), a.Box(item, bool(inner), [1] * count), [1] * count)
        except AttributeError:
            lines.add(traceback.extract_tb(sys.exc_info()[2])[-1].lineno)
        except (ValueError, AssertionError):
            pass
print(json.dumps(sorted(lines)))
`;

describe("extended narrowing", () => {
  it("misses no crash that is reported without it", () => {
    const random = seededRandom(SEED);
    const texts = Array.from({ length: ROUNDS }, (_, i) =>
      functionText(
        `f${i}`,
        bodyLines(random, (value) => `${value}.upper()`),
      ),
    );
    const text = PRELUDE + texts.join("");
    const [extended, plain] = [true, false].map((isOn) => {
      const root = makeFolder({ "a.py": text, "taipan.toml": `extended-narrowing = ${isOn}\n` });
      const codes = codesIn(workspaceIn(root), path.join(root, "a.py"));
      return { root, lines: new Set(codes.map((each) => parseInt(each))) };
    });
    const crashes = JSON.parse(execFileSync(realPython(), ["-B", "-c", RUNNER], { cwd: plain.root, encoding: "utf8" }));
    const around = (line) => text.split("\n").slice(0, line).join("\n").split("\ndef ").at(-1);
    const missed = crashes.filter((line) => plain.lines.has(line) && !extended.lines.has(line));
    assert.ok(missed.length === 0, `${missed.length} missed, such as:\n${missed.slice(0, 3).map(around).join("\n\n")}`);
    assert.ok(crashes.length > ROUNDS / 4, "The programs hardly ever crash");
    assert.ok(extended.lines.size < plain.lines.size, "The programs make no use of extended narrowing");
  });
});
