// Puts each kind of value in each kind of place, and runs every fix against the original on every input that worked.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { applyEdits } from "../../server/src/ide/editing/edits";
import { fixesIn } from "../../server/src/ide/fixes/fixes";
import { realPython } from "../project/folders";
import { openScenario } from "./scenario";

const PRELUDE = `
log: list[object] = []
shared: str | None = None
class Box:
    field: str | None = None
    count = 0
    @property
    def read(self) -> str | None:
        log.append("read")
        return self.field
box = Box()
table: dict[str, str | None] = {}
def reset(value: str | None) -> None:
    global shared
    shared = box.field = table["k"] = value
def fetch() -> str | None:
    log.append("fetch")
    box.count += 1
    return shared
def change() -> str:
    log.append("change")
    reset("changed")
    return "c"
def take(*values: object, **named: object) -> object:
    log.append((values, named))
    return values
def run(local: str | None, flag: bool, rows: list[int]) -> object:
`;

const VALUES = ["local", "shared", "box.field", "box.read", 'table["k"]', "fetch()", "(bound := fetch())"];

const PLACES = [
  "return @.upper()",
  "return change(), @.upper()",
  "return box.count, @.upper(), change()",
  "return take(change(), *rows, key=@.upper())",
  "return {change(): @.upper()}",
  "return f'{log} {@.upper()}'",
  "return flag and @.isupper()",
  "return flag or change() + @.upper()",
  "return @.upper() if flag else change()",
  "return 0 < len(rows) < len(@)",
  "return [@.upper() + change() for _ in rows]",
  "return [change() + @.upper() for _ in rows if flag]",
  "return {change(): @.upper() for _ in rows}",
  "return [c for _ in rows if change() for c in @]",
  "later = (@.upper() for _ in rows)\nchange()\nreturn list(later)",
  "later = lambda: @.upper()\nchange()\nreturn later()",
  "box.count += len(@)\nreturn box.count",
  "table[@.upper()] = change()\nreturn table",
  "if flag: return 1\nelif change() + @.upper(): return 2",
  "if flag: change(); take(@.upper())",
  "while rows and @.isalpha():\n    rows.pop()\n    change()",
  "for _ in rows:\n    take(@.upper())\n    change()",
  "assert flag, @.upper()",
  "try:\n    take(@.upper())\nexcept AttributeError:\n    return 0",
];

const COMPARE = `
import itertools, json, sys
def outcome(code, value, flag, rows):
    space = {}
    exec(code, space)
    space["reset"](value)
    return repr((space["run"](value, flag, list(rows)), space["log"], space["box"].count))
for original, fixes in json.load(sys.stdin):
    code = compile(original, "original", "exec")
    for given in itertools.product([None, "", "a"], [True, False], [[], [1, 2]]):
        try: expected = outcome(code, *given)
        except (AttributeError, TypeError, AssertionError): continue
        for fixed in fixes:
            try: actual = outcome(fixed, *given)
            except Exception as error: actual = repr(error)
            if actual != expected: sys.exit(f"{fixed.split('def run')[1]}\\n{given}: {actual}, not {expected}")
`;

describe("a fix changes nothing for the values that worked", () => {
  for (const place of PLACES) {
    it(place.replace(/\n\s*/g, "; "), () => {
      const programs = VALUES.flatMap((value) => {
        if (value.includes(":=") && place.includes("in @]")) return [];
        const text = `${PRELUDE}${place.replace("@", value).replace(/^/gm, "    ")}\n`;
        const { workspace, file, problems } = openScenario({ text, span: { start: 0, end: 0 } });
        const [problem, other] = problems();
        assert.ok(problem && !other, `expected one problem with ${value}`);
        const fixes = fixesIn(workspace, file, { start: problem.span.start, end: problem.span.start });
        assert.ok(
          fixes.some((fix) => !fix.isSuppression),
          `no fix for ${value}`,
        );
        return [[text, fixes.map(({ changes }) => applyEdits(text, changes[0].edits))]];
      });
      const { status, stderr } = spawnSync(realPython(), ["-c", COMPARE], {
        input: JSON.stringify(programs),
        encoding: "utf8",
      });
      assert.equal(status, 0, stderr);
    });
  }
});
