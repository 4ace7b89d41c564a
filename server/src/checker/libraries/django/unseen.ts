/** The attributes and columns that a model has although no field of it, and no relation to it, declares them. */
import type { Scope, VariableBinding } from "../../../scopes/scope";
import type { ClassInfo } from "../../../types/type";
import { shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { textOf } from "../../engine/reads";
import { isDjangoClass, isModel } from "./classes";
import { ownModelFields } from "./fields";
import { projectEntries, ROW_NAMES } from "./index-kinds";
import { managerType } from "./managers";

interface Additions {
  /** Something in the class adds what it likes, as a metaclass for trees or a table of translations does. */
  readonly isOpen: boolean;
  /** Fields of other libraries, which name what they add after themselves: `price_currency`, `get_state_display`. */
  readonly stems: readonly string[];
}

const ADDITIONS = defineQuery(computeAdditions, (): Additions => ({ isOpen: true, stems: [] }));

function computeAdditions(checker: Checker, cls: ClassInfo): Additions {
  const stems: string[] = [];
  let isOpen = addsThroughMetaclass(checker, cls);
  for (const [name, { bindings }] of cls.bodyScope?.symbols ?? []) {
    const binding = bindings.at(-1);
    if (binding?.kind !== "variable" || binding.value?.kind !== "Call") continue;
    const field = ownModelFields(checker, cls).get(name);
    if (field?.isStandard || managerType(checker, cls, binding)) continue;
    const maker = meaningOf(checker, binding.scope, binding.value.callee);
    if (field || maker.kind !== "class") stems.push(name);
    else isOpen ||= installsItself(checker, binding);
  }
  return { isOpen, stems };
}

/** A value with `contribute_to_class` puts what it likes in its own place, as a table of history puts a manager. */
export function installsItself(checker: Checker, { scope, value }: VariableBinding): boolean {
  const maker = value?.kind === "Call" ? meaningOf(checker, scope, value.callee) : undefined;
  return maker?.kind === "class" && hasForeignMethod(checker, maker.cls, "contribute_to_class");
}

function hasForeignMethod(checker: Checker, cls: ClassInfo, name: string): boolean {
  return shapeOf(checker, cls).mro.some((each) => !isDjangoClass(each.cls) && each.cls.bodyScope?.symbols.has(name));
}

function addsThroughMetaclass(checker: Checker, cls: ClassInfo): boolean {
  const { metaclass } = shapeOf(checker, cls);
  if (metaclass?.kind !== "instance") return metaclass !== undefined;
  return shapeOf(checker, metaclass.cls).mro.some(({ cls: each }) => {
    if (each.known || isDjangoClass(each)) return false;
    const { origin } = checker.fileOf(each.outerScope);
    // A project's own metaclass is not searched, as each edit to it would then bear on every model.
    return origin === "workspace" || /\b(contribute|add)_to_class\(/.test(textOf(checker, each.outerScope, each.node));
  });
}

function additionsOf(checker: Checker, cls: ClassInfo): Additions[] {
  return shapeOf(checker, cls)
    .mro.filter((each) => isModel(checker, each.cls) && !isDjangoClass(each.cls))
    .map((each) => checker.ask(ADDITIONS, each.cls.outerScope, each.cls));
}

export function hasUnseenFields(checker: Checker, cls: ClassInfo): boolean {
  return shapeOf(checker, cls).hasUnknownBase || additionsOf(checker, cls).some(({ isOpen }) => isOpen);
}

export function mayBeUnseenField(checker: Checker, cls: ClassInfo, name: string): boolean {
  const isNamedAfter = (stem: string): boolean => name !== stem && `_${name}_`.includes(`_${stem}_`);
  return hasUnseenFields(checker, cls) || additionsOf(checker, cls).some(({ stems }) => stems.some(isNamedAfter));
}

/** `annotate(Count("book"))` names its column `book__count`. */
export const AGGREGATES = ["avg", "count", "max", "min", "stddev", "sum", "variance"];

/** Whether any query of the project gives its rows this name. Which model's rows they are is not followed. */
export function isRowName(checker: Checker, name: string, from: Scope): boolean {
  return (
    AGGREGATES.some((aggregate) => name.endsWith(`__${aggregate}`)) ||
    projectEntries(checker, ROW_NAMES, name, from).length > 0
  );
}
