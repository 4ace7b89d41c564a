/**
 * An overlay is a stub that is laid over an installed library, to correct or add a few declarations and leave the rest.
 * `CONTRIBUTING.md` says how to write one.
 */
import type { InstanceType, Type } from "../../../types/type";
import type { Checker } from "../../engine/checker";

export interface Overlay {
  /** The top-level package that holds every class and module that the stub names in an `@overlay("…")`. */
  readonly package: string;
  /** It corrects the library's source, and is left off when a stub package describes the library instead. */
  readonly yieldsToStubs?: boolean;
  /** Python, in the syntax of a stub file. */
  readonly stub: string;
  /**
   * The type variables whose value is worked out from the class that a member is read from, by name. A view's `Row`,
   * for one, is whatever its `model` says.
   */
  readonly computed?: Readonly<Record<string, (checker: Checker, receiver: InstanceType) => Type>>;
}

/** A line of a stub that gives each of the names, which spaces part, the declaration of `model`. */
export function sameAs(model: string, names: string): string {
  return [...names.trim().split(/\s+/), model].join(" = ");
}
