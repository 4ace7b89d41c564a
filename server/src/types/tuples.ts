import { parameterOf, tupleOf, UNKNOWN } from "./create";
import { isDynamic, isVariadicVariable, type Parameter, type TupleType, type Type } from "./type";
import { unionOf } from "./union";

/** Joins tuples end to end. Whatever lies between two variadic parts melts into one. */
export function concatTuples(tuples: readonly TupleType[]): TupleType {
  const elements: Type[] = [];
  let first = -1;
  let last = -1;
  for (const tuple of tuples) {
    if (tuple.variadic >= 0) {
      last = elements.length + tuple.variadic;
      if (first < 0) first = last;
    }
    for (const element of tuple.elements) elements.push(element);
  }
  if (last > first) elements.splice(first, last - first + 1, unionOf(elements.slice(first, last + 1).map(itemOf)));
  return tupleOf(elements, first);
}

/** The type of one item that an element stands for. Nothing is known of the items of a `TypeVarTuple`. */
export function itemOf(element: Type): Type {
  return isVariadicVariable(element) ? UNKNOWN : element;
}

export function anyItemOf(tuple: TupleType): Type {
  return unionOf(tuple.elements.map(itemOf));
}

export function shortestLength(tuple: TupleType): number {
  return tuple.elements.length - (tuple.variadic >= 0 ? 1 : 0);
}

export function isGradualTuple(tuple: TupleType): boolean {
  const element = tuple.elements[tuple.variadic];
  return element !== undefined && isDynamic(element);
}

/** The elements from `start` up to `end`, both counted in `elements`. */
export function sliceElements(tuple: TupleType, start: number, end = tuple.elements.length): TupleType {
  const keepsVariadic = tuple.variadic >= start && tuple.variadic < end;
  return tupleOf(tuple.elements.slice(start, end), keepsVariadic ? tuple.variadic - start : -1);
}

/** The items of the tuple if it had exactly this many, or nothing if it cannot. */
export function itemsAtLength(tuple: TupleType, length: number): readonly Type[] | undefined {
  const { elements, variadic } = tuple;
  const repeated = elements[variadic];
  if (!repeated) return elements.length === length ? elements : undefined;
  const count = length - shortestLength(tuple);
  if (count < 0) return undefined;
  return [
    ...elements.slice(0, variadic),
    ...new Array<Type>(count).fill(itemOf(repeated)),
    ...elements.slice(variadic + 1),
  ];
}

/** The item at an index, which counts from the end when negative, or nothing if the tuple is too short. */
export function itemAt(tuple: TupleType, index: number): Type | undefined {
  const { elements, variadic } = tuple;
  if (variadic < 0) return elements.at(index);
  const position = index < 0 ? elements.length + index : index;
  if (index < 0 ? position > variadic : position < variadic) return elements[position];
  const candidates =
    index < 0 ? elements.slice(Math.max(0, position - 1), variadic + 1) : elements.slice(variadic, position + 2);
  return unionOf(candidates.map(itemOf));
}

/** The parameters that `*args: *tuple` amounts to. Only a `TypeVarTuple`, or items after a repeat, stay packed. */
export function parametersFromTuple(tuple: TupleType, name = "args"): Parameter[] {
  const fixed = tuple.variadic < 0 ? tuple.elements : tuple.elements.slice(0, tuple.variadic);
  const parameters = fixed.map((type) => parameterOf("", "positionalOnly", type));
  const repeated = tuple.elements[tuple.variadic];
  if (!repeated) return parameters;
  if (tuple.variadic === tuple.elements.length - 1 && !isVariadicVariable(repeated)) {
    return [...parameters, parameterOf(name, "variadic", repeated)];
  }
  return [...parameters, { ...parameterOf(name, "variadic", sliceElements(tuple, tuple.variadic)), isUnpacked: true }];
}
