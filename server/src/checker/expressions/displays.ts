/** Lists, sets and tuples, and how an expected type reaches their elements. */
import { MAX_TUPLE_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";
import { instanceOf, OPEN, repeatedTuple, tupleOf, UNKNOWN, UNSOLVED } from "../../types/create";
import { recordIn } from "../../types/details";
import { anyItemOf, concatTuples, itemsAtLength } from "../../types/tuples";
import { type ClassInfo, Has, isDynamic, isInstanceOf, type TupleType, type Type } from "../../types/type";
import { armsOf, mapArms, unionOf } from "../../types/union";
import { attempt } from "../calls/attempts";
import { ownInstance, shapeOf, tupleShapeOf, typeParametersOf } from "../declarations/classes";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { cached, defineSlot } from "../engine/type-cache";
import { placeholderFor } from "../leniency";
import { isAssignable } from "../relations/assignable";
import { joinItems, joinTypes } from "../relations/join";
import { Solver } from "../relations/solver";
import { runRules } from "../rules/registry";
import { infer } from "./infer";
import { iteratedType } from "./iteration";

const WANTED_ARGUMENTS = defineSlot((checker, expected, cls: ClassInfo): readonly Type[] | undefined => {
  if (expected.kind !== "instance" || isInstanceOf(expected, "object") || shapeOf(checker, expected.cls).isTypedDict)
    return undefined;
  if (expected.cls === cls) return expected.args;
  const variables = typeParametersOf(checker, cls);
  const solver = new Solver(checker, variables);
  return isAssignable(checker, ownInstance(checker, cls), expected, solver)
    ? variables.map((variable) => solver.valueOf(variable) ?? UNSOLVED)
    : undefined;
});

/** For each arm of the expected type that an instance of the class could be, the arguments that it would need. */
export function wantedArguments(checker: Checker, cls: ClassInfo, expected: Type | undefined): (readonly Type[])[] {
  const candidates: (readonly Type[])[] = [];
  for (const arm of expected ? armsOf(expected) : []) {
    const args = cached(checker, WANTED_ARGUMENTS, arm, cls);
    if (args) candidates.push(args);
  }
  return candidates;
}

/** Whether the expression would be of the wanted type, were that expected of it. */
export function wouldFit(body: Body, node: ast.Expression, wanted: Type): boolean {
  const { type, isRefused } = attempt(body, node, wanted);
  return !isRefused && isAssignable(body.checker, type, wanted);
}

/** The type argument for a container of these items: the wanted one if they all fit it, else what they have in common. */
export function elementType(checker: Checker, items: readonly Type[], wanted: Type | undefined): Type {
  const fits = wanted !== undefined && items.every((item) => isAssignable(checker, item, wanted));
  if (fits && (wanted.flags & Has.Unsolved) === 0 && wanted.kind !== "unknown") return wanted;
  if (items.length === 0) return UNKNOWN;
  const exact = joinItems(checker, items);
  const wide = joinTypes(checker, [mapArms(exact, (arm) => storedType(checker, arm))]);
  if (wide.kind === "never") return UNKNOWN;
  // A container of nothing but `None` is there to be filled.
  if (wide.kind === "none" && (fits || !wanted)) return placeholderFor(UNKNOWN);
  if (fits && !isAssignable(checker, wide, wanted)) return exact;
  return (fits || !wanted) && isMixed(wide) ? unionOf([wide, OPEN]) : wide;
}

/** A list of plain values, such as `[1, "a", None]`, is taken to be just what it shows. */
function isMixed(items: Type): boolean {
  if (items.kind !== "union")
    return items.kind === "function" || items.kind === "class" || recordIn(items) !== undefined;
  const isPlain = (arm: Type): boolean =>
    arm.kind === "none" || (arm.kind === "instance" && arm.cls.known !== "" && arm.args.length === 0);
  return !items.arms.every(isPlain);
}

/** A container is usually added to, so even a declared literal stands for its class. */
function storedType({ standard }: Checker, item: Type): Type {
  return item.kind === "literal" ? instanceOf(item.cls) : standard.widen(item);
}

export function inferElement(body: Body, node: ast.Expression, wanted: Type | undefined): Type {
  if (node.kind !== "Starred") return infer(body, node, wanted);
  return iteratedType(
    body,
    infer(body, node.value, wanted && body.checker.standard.instance("typing.Iterable", [wanted])),
    node.value,
  );
}

/** Gives the type back, having checked that it can be hashed. */
export function hashed(body: Body, node: ast.Expression, type: Type): Type {
  runRules(body, "hashed", node, type);
  return type;
}

export function inferListOrSet(body: Body, node: ast.List | ast.SetDisplay, expected: Type | undefined): Type {
  const { checker } = body;
  const cls = checker.standard.get(node.kind === "List" ? "list" : "set");
  const candidates = wantedArguments(checker, cls, expected).map(([element = UNKNOWN]) => element);
  const wanted =
    candidates.length > 1
      ? candidates.find((candidate) => node.elements.every((element) => wouldFit(body, element, candidate)))
      : candidates[0];
  return instanceOf(cls, [
    elementType(
      checker,
      node.elements.map((element) => {
        const type = inferElement(body, element, wanted);
        return node.kind === "Set" ? hashed(body, element, type) : type;
      }),
      wanted,
    ),
  ]);
}

export function inferTuple(body: Body, node: ast.Tuple, expected: Type | undefined): Type {
  const { elements } = node;
  const hints = expected ? elementHints(body, elements, expected) : undefined;
  let tuple: TupleType;
  if (elements.some((element) => element.kind === "Starred")) {
    tuple = concatTuples(
      elements.map((element, i) =>
        element.kind === "Starred" ? spreadTuple(body, element.value) : tupleOf([infer(body, element, hints?.[i])]),
      ),
    );
  } else {
    tuple = tupleOf(elements.map((element, i) => infer(body, element, hints?.[i])));
  }
  return elements.length > MAX_TUPLE_LENGTH && !hints
    ? repeatedTuple(body.checker.standard.widen(anyItemOf(tuple)))
    : tuple;
}

function spreadTuple(body: Body, node: ast.Expression): TupleType {
  const type = infer(body, node);
  return tupleShapeOf(body.checker, type) ?? repeatedTuple(iteratedType(body, type, node));
}

function elementHints(body: Body, elements: readonly ast.Expression[], expected: Type): readonly Type[] | undefined {
  const { checker } = body;
  const candidates = armsOf(expected).flatMap((arm): (readonly Type[])[] => {
    if (isDynamic(arm)) return [];
    const items = arm.kind === "tuple" ? itemsAtLength(arm, elements.length) : undefined;
    const repeated = wantedArguments(checker, checker.standard.get("tuple"), arm)[0]?.[0];
    return items ? [items] : repeated ? [elements.map(() => repeated)] : [];
  });
  return candidates.length > 1
    ? elements.map((_, i) => unionOf(candidates.map((items) => items[i] ?? UNKNOWN)))
    : candidates[0];
}
