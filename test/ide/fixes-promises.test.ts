// Runs generated programs before and after every fix on offer. `FUZZ_SEED` picks other programs, and `FUZZ_ROUNDS` more.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { applyEdits } from "../../server/src/ide/editing/edits";
import { fixesIn } from "../../server/src/ide/fixes/fixes";
import { realPython } from "../project/folders";
import { seededRandom } from "../syntax/parsing";
import { generateProgram } from "./fix-programs";
import { openScenario } from "./scenario";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const PROGRAMS = Math.ceil(Number(process.env.FUZZ_ROUNDS ?? 300) / 15);

/** Prints what was compared, and each fix that breaks a promise. */
const COMPARE = `
import copy, itertools, json, sys, typing
def outcome(code, *given):
    space = {}
    exec(code, space)
    typing.get_type_hints(space["need"]), typing.get_type_hints(space["run"])
    try: result = repr(space["main"](*copy.deepcopy(given)))
    except Exception as error: result = type(error).__name__
    return result, space["log"]
def gates(log):
    return {entry for entry in log if isinstance(entry, tuple) and entry[0] == "admitted"}

report = {"worked": 0, "crashed": 0, "broken": []}
for text, good, fixes in json.load(sys.stdin):
    original = compile(text, "original", "exec")
    fixes = [(title, fixed, compile(fixed, title, "exec")) for title, fixed in fixes]
    for rest in itertools.product([True, False], [[], [1, 2]]):
        before = [(value, *outcome(original, value, *rest)) for value in [*good, None]]
        open_to_all = set.intersection(*(gates(log) for value, _, log in before if value is not None))
        for (value, result, log), (title, fixed, code) in itertools.product(before, fixes):
            after = outcome(code, value, *rest)
            if result in ("TypeError", "AttributeError"):
                report["crashed"] += 1
                fault = gates(after[1]) - gates(log) - open_to_all and "gets past a refusal"
            else:
                report["worked"] += 1
                fault = after != (result, log) and f"gave {(result, log)} and now gives {after}"
            if fault: report["broken"].append(f"{title}: {(value, *rest)} {fault}\\n{fixed[fixed.index('def run'):]}")
print(json.dumps(report))
`;

/** The title and the result of every fix for every problem. Each must leave fewer problems, and none that is new. */
function fixedTexts(text: string) {
  const { workspace, file, problems, problemsWith } = openScenario({ text, span: { start: 0, end: 0 } });
  const before = problems().map(({ span, code }) => ({ start: span.start, code }));
  const fixed = new Map<string, string>();
  for (const { start } of before) {
    for (const { title, changes, isSuppression, hasBlank } of fixesIn(workspace, file, { start, end: start })) {
      if (!isSuppression && !hasBlank) fixed.set(applyEdits(text, changes[0].edits), title);
    }
  }
  for (const [result, title] of fixed) {
    const after = problemsWith(result);
    const isBetter = after.length < before.length && after.every(({ code }) => before.some((old) => old.code === code));
    assert.ok(isBetter, `${title} leaves ${after.map(({ message }) => message).join("; ")} in\n${result}`);
  }
  return [...fixed].map(([result, title]) => [title, result]);
}

describe(`the fixes for generated programs (seed ${SEED})`, () => {
  it("change nothing for a value that worked, and let none that crashed past a refusal", function () {
    this.timeout(0);
    const random = seededRandom(SEED);
    const programs = Array.from({ length: PROGRAMS }, () => generateProgram(random));
    const input = JSON.stringify(programs.map(({ text, good }) => [text, good, fixedTexts(text)]));
    const { stdout, stderr } = spawnSync(realPython(), ["-c", COMPARE], {
      input,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    assert.equal(stderr, "");
    const { worked, crashed, broken } = JSON.parse(stdout);
    const distinct = new Map(broken.map((fault) => [fault.slice(fault.indexOf("\n")), fault]));
    assert.equal(distinct.size, 0, [...distinct.values()].slice(0, 12).join("\n"));
    assert.ok(worked > PROGRAMS && crashed > PROGRAMS, `too little was compared: ${worked} and ${crashed} runs`);
  });
});
