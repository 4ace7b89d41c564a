/** The order in which isort, with its default settings, puts imports. */
import { sectionOf } from "../../editing/add-import";
import type { View } from "../../semantics/view";

/** `import module as alias`, or `from module import name as alias`. */
export interface SingleImport {
  /** With its leading dots. */
  readonly module: string;
  readonly name: string | undefined;
  readonly alias: string | undefined;
}

/** Relative imports have a section of their own, after all the others. */
export function isortSectionOf(view: View, module: string): number {
  return module.startsWith(".") ? Number.MAX_SAFE_INTEGER : sectionOf(view, module);
}

export function compareSingleImports(view: View, left: SingleImport, right: SingleImport): number {
  return (
    isortSectionOf(view, left.module) - isortSectionOf(view, right.module) ||
    Number(left.name !== undefined) - Number(right.name !== undefined) ||
    compareNaturally(moduleKey(left.module), moduleKey(right.module)) ||
    compareNaturally(nameKey(left.name ?? ""), nameKey(right.name ?? "")) ||
    compareNaturally(left.alias ?? "", right.alias ?? "")
  );
}

/** The underscore puts `..a` before `.`, and `.` before `.a`. */
function moduleKey(module: string): string {
  return module.replace(/^\.+/, "$&_").toLowerCase();
}

/** Constants, then classes, then the rest. */
function nameKey(name: string): string {
  const isConstant = name.length > 1 && name === name.toUpperCase() && name !== name.toLowerCase();
  return (isConstant ? "A" : /^\p{Lu}/u.test(name) ? "B" : "C") + name.toLowerCase();
}

/** Runs of digits compare as numbers, so `v9` comes before `v10`. */
function compareNaturally(left: string, right: string): number {
  const [lefts = [], rights = []] = [left, right].map((text) => text.split(/(\d+)/));
  for (const [i, one] of lefts.entries()) {
    const other = rights[i];
    if (other === undefined) return 1;
    const order = i % 2 === 1 ? Number(one) - Number(other) : one < other ? -1 : Number(one > other);
    if (order !== 0) return order;
  }
  return lefts.length - rights.length;
}
