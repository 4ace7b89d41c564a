// A completion's guard is not rechecked before it is offered, so each kind of value is tried in each kind of place here.
import assert from "node:assert/strict";
import { completionsAt } from "../../server/src/ide/completions/completions";
import { openScenario } from "./scenario";

const HEAD = `from collections.abc import Callable
class A:
    n: int
    def m(self) -> int: ...
class B: ...
class Holder:
    a: A | None
    @property
    def p(self) -> A | None: ...
def get() -> A | None: ...
def use(n: int) -> int: ...
def f(a: A | None, u: A | B | None, h: Holder, xs: list[A | None], i: int, b: bool, d: dict[str, A]) -> int:
`;

const VALUES = ["a", "u", "h.a", "h.p", "get()", "xs[i]", "d.get('k')"];

const MEMBERS = [
  ["n", ""],
  ["m", "()"],
];

/** `@` is the member that is being completed. */
const PLACES = [
  ...["@", "use(@)", "use(i) + use(@)", "print(use(1), @)", "print(f'{@}')", "if b: use(@)", "i = 1; use(@)"],
  ...["v = @\nuse(v)", "v: int = @\nuse(v)", "i = @", "i += @", "v, w = @, 1\nuse(v)", "[v, w] = @, 1\nuse(v)"],
  ...["use(v := @)\nuse(v)", "d['k'].n = @", "del xs[@]", "return @", "raise ValueError(@)", "assert @", "assert b, @"],
  ...["return @ if b else 0", "return 0 if b else @", "use(@ if b else 0)", "return i or @", "print(0 < i < @)"],
  ...["if b and @: use(1)", "if b or @: use(1)", "if not @: pass", "if b: pass\nelif @: pass", "while @ > i: i += 1"],
  ...["for k in range(@): pass", "for k in range(@): w = k\nelse: w = 0\nuse(w)", "with open(@) as o: pass\nprint(o)"],
  ...["[@ for _ in xs]", "[k for k in range(@)]", "{k: @ for k in d}", "sorted(d, key=lambda k: @)"],
  ...["g: Callable[[], int] = lambda: @", "def g(k: int = @) -> None: ...\ng()"],
  ...["match @:\n    case 1: pass", "match i:\n    case 1 if @: pass"],
  ...["try: v = @\nexcept Exception: v = 0\nuse(v)", "try: pass\nfinally: use(@)"],
];

describe("accepting a member that only some arms have", () => {
  for (const place of PLACES) {
    it(`leaves a clean file in ${JSON.stringify(place)}`, () => {
      for (const value of VALUES) {
        for (const [name, tail] of MEMBERS) {
          const body = `${place.replace("@", `${value}.$0${tail}`)}\nreturn 0\n`;
          const marked = HEAD + body.replace(/^(?=.)/gm, "    ");
          const start = marked.indexOf("$0");
          const scenario = openScenario({ text: marked.replace("$0", ""), span: { start, end: start } });
          const { items } = completionsAt(scenario.workspace, scenario.file, start, { insertGuards: true });
          const {
            span,
            insertText = name,
            additionalEdits = [],
          } = items.find(({ label }) => label === `${name} with check`);
          const text = scenario.edited([{ span, newText: insertText }, ...additionalEdits]);
          const messages = scenario.problemsWith(text).map(({ message }) => message);
          assert.deepEqual(messages, [], `${messages}\n${text.slice(HEAD.length)}`);
        }
      }
    });
  }
});
