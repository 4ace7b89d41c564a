import type { Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { quoteOf } from "../editing/layout";
import { runtimeInstance } from "../semantics/relations";
import { textOf, type TracedSite } from "./site";

const EMPTY_VALUES: readonly (readonly [classes: RegExp, text: string])[] = [
  [/^str$/, '""'],
  [/^bytes$/, 'b""'],
  [/^int$/, "0"],
  [/^float$/, "0.0"],
  [/^bool$/, "False"],
  [/^(list|typing\.(MutableSequence|Sequence|Iterable|Collection))$/, "[]"],
  [/^(dict|typing\.(Mutable)?Mapping)$/, "{}"],
  [/^(set|typing\.(AbstractSet|MutableSet))$/, "set()"],
  [/^tuple$/, "()"],
];

/** The value that stands for "nothing" in a type: `0`, `""`, `[]`. */
export function emptyValueText(site: TracedSite, type: Type | undefined): string | undefined {
  const [arm] = type ? armsOf(type) : [];
  if (!arm || (arm.kind === "tuple" && arm.variadic < 0)) return undefined;
  const name = runtimeInstance(site.analysis.checker, arm)?.cls.known ?? "";
  return EMPTY_VALUES.find(([classes]) => classes.test(name))?.[1].replaceAll('"', quoteAt(site));
}

/** Whether the text is that of an empty number, string or `bool`. Unlike an empty collection, it is a value like any other. */
export function isScalarText(empty: string): boolean {
  return /^(0|0\.0|False|b?["']{2})$/.test(empty);
}

/** Whether an empty value would only fail in another way: as a divisor, a key, or text to be read as a number. */
export function rejectsEmptyValue(site: TracedSite): boolean {
  const [parent, call] = site.ancestors;
  if (parent?.kind === "Subscript") return true;
  if (parent?.kind === "Binary") return parent.right === site.node && ["/", "//", "%"].includes(parent.operator);
  if (parent?.kind === "AugmentedAssign") return ["/", "//", "%"].includes(parent.operator);
  return parent?.kind === "Argument" && call?.kind === "Call" && /^(int|float|open)$/.test(textOf(site, call.callee));
}

/** Inside an f-string, the quote that does not end it. */
export function quoteAt(site: TracedSite): string {
  const string = site.ancestors.find((outer) => outer.kind === "FormattedString");
  if (!string) return quoteOf(site.analysis.file);
  return textOf(site, string).endsWith('"') ? "'" : '"';
}
