/**
 * The filters that a helper's proof is made of. Each branch of the helper builds on the filters before it, so they form
 * a graph with exponentially many paths. While a proof is applied, each filter therefore sees each type only once.
 */
import type { Type } from "../../types/type";
import { Checker } from "../engine/checker";

/** From a value's type to what a test leaves of it. */
export type Filter = (type: Type) => Type;

export function sharedFilter({ queries }: Checker, filter: Filter): Filter {
  return (type) => {
    const { frame } = queries;
    const outer = frame.filtered;
    const filtered = (frame.filtered ??= new Map<unknown, Map<Type, Type>>());
    const results = filtered.get(filter) ?? new Map<Type, Type>();
    filtered.set(filter, results);
    try {
      frame.step();
      const result = results.get(type) ?? filter(type);
      results.set(type, result);
      return result;
    } finally {
      frame.filtered = outer;
    }
  };
}

export function bothFilters(checker: Checker, first: Filter | undefined, second: Filter): Filter {
  return sharedFilter(checker, first ? (type) => second(first(type)) : second);
}
