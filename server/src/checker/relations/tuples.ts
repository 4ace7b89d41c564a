import { repeatedTuple } from "../../types/create";
import { isGradualTuple, itemsAtLength, shortestLength, sliceElements } from "../../types/tuples";
import { isVariadicVariable, type TupleType, type Type } from "../../types/type";
import type { Checker } from "../engine/checker";
import { isAssignable } from "./assignable";
import type { Solver } from "./solver";

export function isTupleAssignable(
  checker: Checker,
  source: TupleType,
  target: TupleType,
  solver: Solver | undefined,
): boolean {
  const fitsAll = (given: readonly Type[], wanted: readonly Type[]): boolean =>
    given.every((item, i) => isAssignable(checker, item, wanted[i] ?? item, solver));
  const open = source.elements[source.variadic];
  const repeated = target.elements[target.variadic];
  if (open && solver?.solves(open) && isVariadicVariable(open) && !(repeated && solver.solves(repeated))) {
    const split = splitAround(target, source.variadic, source.elements.length - source.variadic - 1);
    if (!split) return false;
    const { head, middle, tail } = split;
    return (
      fitsAll(source.elements.slice(0, source.variadic), head) &&
      fitsAll(source.elements.slice(source.variadic + 1), tail) &&
      solver.addUpper(open, middle)
    );
  }
  if (!repeated) {
    const items =
      source.variadic < 0 || isGradualTuple(source) ? itemsAtLength(source, target.elements.length) : undefined;
    return items !== undefined && fitsAll(items, target.elements);
  }
  const split = splitAround(source, target.variadic, target.elements.length - target.variadic - 1);
  if (!split) return false;
  const { head, middle, tail } = split;
  if (!fitsAll(head, target.elements) || !fitsAll(tail, target.elements.slice(target.variadic + 1))) return false;
  if (!isVariadicVariable(repeated)) {
    return middle.elements.every((item) =>
      isAssignable(checker, isVariadicVariable(item) ? checker.standard.object : item, repeated, solver),
    );
  }
  if (solver?.solves(repeated)) return solver.addLower(repeated, middle);
  return middle.elements.length === 1 && (middle.elements[0] === repeated || isGradualTuple(middle));
}

/** Takes fixed items off both ends. Only `Any, ...` may be stretched to supply them. */
function splitAround(
  tuple: TupleType,
  before: number,
  after: number,
): { head: Type[]; middle: TupleType; tail: Type[] } | undefined {
  const { elements, variadic } = tuple;
  const end = elements.length - after;
  if (variadic < 0 ? before <= end : before <= variadic && variadic < end) {
    return { head: elements.slice(0, before), middle: sliceElements(tuple, before, end), tail: elements.slice(end) };
  }
  const dynamic = elements[variadic];
  const items = isGradualTuple(tuple) ? itemsAtLength(tuple, shortestLength(tuple) + before + after) : undefined;
  return (
    items &&
    dynamic && { head: items.slice(0, before), middle: repeatedTuple(dynamic), tail: items.slice(items.length - after) }
  );
}
