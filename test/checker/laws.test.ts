import assert from "node:assert/strict";
import path from "node:path";
import fc from "fast-check";
import { traceBody } from "../../server/src/checker/check/check-file";
import { bodyScopeAt } from "../../server/src/scopes/lookup";
import { isAssignable, isEquivalent } from "../../server/src/checker/relations/assignable";
import { printType } from "../../server/src/types/print";
import { isSameType } from "../../server/src/types/same";
import { unionOf } from "../../server/src/types/union";
import { makeFolder, workspaceIn } from "../project/folders";
import { seededRandom } from "../syntax/parsing";
import { bodiesOf, reportsOf, typesIn } from "./answers";
import { MODULES, moduleText } from "./tangle";

const seed = Number(process.env.FUZZ_SEED ?? 1);
const scale = Number(process.env.FUZZ_ROUNDS ?? 300) / 300;

const PRELUDE = `
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from enum import Enum
from typing import Any, Literal, LiteralString, Never, Protocol, TypedDict
class Animal: ...
class Cat(Animal):
    name: str
class Rock: ...
class Named(Protocol):
    @property
    def name(self) -> object: ...
class Color(Enum):
    RED = 1
    BLUE = 2
class Row(TypedDict):
    a: int
class Wide(Row):
    b: str
class Sink[T]:
    def put(self, item: T) -> None: ...
type Tree = int | list[Tree]
`;

const STATIC =
  "object int bool float str bytes None Never Animal Cat Rock Named Color Row Wide Sized Tree LiteralString"
    .split(" ")
    .concat(["1", "0", "True", "False", '"a"', '""', "Color.RED", "Color.BLUE"].map((value) => `Literal[${value}]`))
    .concat(["type[Animal]", "type[Cat]", "tuple[()]"]);
const SHAPES = [
  ...["list[$]", "Sequence[$]", "Iterable[$]", "Sink[$]", "tuple[$]", "tuple[$, ...]", "Callable[[], $]"],
  ...["$ | $", "$ | $", "tuple[$, $]", "Mapping[str, $]", "dict[str, $]", "Callable[[$], $]"],
];

function annotations(leaves) {
  const { type } = fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...leaves),
      fc
        .tuple(fc.constantFrom(...SHAPES), tie("type"), tie("type"))
        .map(([shape, ...parts]) => shape.replace(/\$/g, () => String(parts.shift()))),
    ),
  }));
  return type;
}

describe("laws", function () {
  this.timeout(0);
  let workspace, file;
  before(() => {
    const root = makeFolder();
    workspace = workspaceIn(root, { pythonVersion: "3.13" });
    file = path.join(root, "laws.py");
  });

  /** The type of each name that stands as a statement of its own in the function, in order. */
  function typesOf(parameters, lines = parameters.map((_, i) => `x${i}`)) {
    const list = parameters.map((annotation, i) => `x${i}: ${annotation}`).join(", ");
    const text = `${PRELUDE}def f(${list}):\n${lines.map((line) => `    ${line}\n`).join("")}`;
    workspace.open(file, text);
    const { checker, file: source } = workspace.analysisOf(file);
    const trace = traceBody(checker, source, bodyScopeAt(source, text.length - 2));
    const isAlone = ({ start, end }) =>
      text[end] === "\n" && /^ +$/.test(text.slice(text.lastIndexOf("\n", start) + 1, start));
    const found = [...trace.types].filter(([node]) => node.kind === "Name" && isAlone(node));
    return { checker, types: found.sort(([a], [b]) => a.start - b.start).map(([, type]) => type) };
  }

  const check = (arbitraries, law, runs = 300) =>
    fc.assert(fc.property(...arbitraries, law), { seed, numRuns: runs * scale });

  it("assignability is reflexive", () => {
    check([annotations([...STATIC, "Any"])], (annotation) => {
      // Callables are not interned, and `| Never` gives the checker a type that was built another way.
      const { checker, types } = typesOf([annotation, `Never | ${annotation}`]);
      assert.ok(isEquivalent(checker, types[0], types[1]));
    });
  });

  it("assignability is transitive on fully static types", () => {
    let chains = 0;
    const pools = fc.array(annotations(STATIC), { minLength: 30, maxLength: 30 });
    check(
      [pools],
      (pool) => {
        const { checker, types } = typesOf(pool);
        const wider = new Map(types.map((type) => [type, types.filter((other) => isAssignable(checker, type, other))]));
        for (const [a, middles] of wider) {
          for (const b of middles) {
            for (const c of wider.get(b)) {
              if (a !== b && b !== c) chains++;
              assert.ok(middles.includes(c), [a, b, c].map((type) => printType(type)).join("  <:  "));
            }
          }
        }
      },
      100,
    );
    assert.ok(chains > 100);
  });

  it("unions ignore order and repeats", () => {
    const lists = fc.array(annotations([...STATIC, "Any"]), { minLength: 2, maxLength: 6 });
    check([lists, fc.nat()], (list, turn) => {
      const { types } = typesOf(list);
      const at = turn % types.length;
      const other = unionOf([...types.slice(at).reverse(), unionOf(types.slice(0, at)), ...types]);
      assert.ok(isSameType(unionOf(types), other), `${printType(unionOf(types))}  vs  ${printType(other)}`);
    });
  });

  it("the two branches of a narrowing cover the original type, and neither leaves it", () => {
    const classes = ["int", "bool", "str", "Cat", "Animal", "Rock", "(list, tuple)", "Sized", "dict", "Color", "type"];
    const conditions = fc.constantFrom(
      ...["x0", "x0 is None", "x0 is True", "x0 is Color.RED", "x0 == 1", 'x0 != "a"', "x0 == Color.BLUE"],
      ...["x0 in (1, None)", "callable(x0)", "type(x0) is Cat", "len(x0) == 1", 'hasattr(x0, "name")'],
      ...classes.map((cls) => `isinstance(x0, ${cls})`),
    );
    const unions = fc.array(annotations(STATIC), { minLength: 1, maxLength: 4 }).map((arms) => arms.join(" | "));
    check(
      [unions, conditions],
      (annotation, condition) => {
        const { checker, types } = typesOf([annotation], ["x0", `if ${condition}:`, "    x0", "else:", "    x0"]);
        const [whole, ...branches] = types;
        const both = unionOf(branches);
        assert.ok(isEquivalent(checker, whole, both), `${printType(whole)}  became  ${printType(both)}`);
      },
      1000,
    );
  });

  it("the order of files and questions changes no answer", () => {
    check(
      [fc.nat(), fc.nat()],
      (program, order) => {
        const random = seededRandom(program);
        const root = makeFolder(Object.fromEntries(MODULES.map((name) => [`${name}.py`, moduleText(random)])));
        const [first, second] = [workspaceIn(root), workspaceIn(root)];
        const questions = MODULES.map((name) => path.join(root, `${name}.py`)).flatMap((each) => [
          (asked) => reportsOf(asked, each),
          ...bodiesOf(first, each).map((offset) => (asked) => typesIn(asked, each, offset)),
        ]);
        const answers = new Map(questions.map((question) => [question, question(first)]));
        const shuffle = seededRandom(order);
        while (questions.length > 0) {
          const [question] = questions.splice(shuffle(questions.length), 1);
          assert.deepEqual(question(second), answers.get(question));
        }
      },
      60,
    );
  });
});
