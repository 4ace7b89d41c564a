/** The model that an admin class is registered for. */
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo, InstanceType, Type } from "../../../types/type";
import type { Scope } from "../../../scopes/scope";
import { positionalArguments } from "../../declarations/call-syntax";
import { isSubclassOf, ownInstance } from "../../declarations/classes";
import { decoratorName, meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { expressionType } from "../../members/expression-types";
import { fileEntries } from "../../project-index/entries";
import { CALLS } from "../../project-index/kinds";
import { subclassesOf } from "../../project-index/subclasses";
import { isAbstract, isModel } from "./classes";
import { allRowsOf, defaultManagerOf } from "./managers";

/** The options that name the methods which show a row. */
const COLUMN_OPTIONS = ["list_display", "readonly_fields"];

/** `@admin.register(Order)`, or `admin.site.register(Order, OrderAdmin)` in the same file. */
function registeredModels(checker: Checker, cls: ClassInfo): { node: ast.Expression; scope: Scope }[] {
  const { node, outerScope } = cls;
  const decorated = (node.kind === "ClassDef" ? node.decorators : []).flatMap((decorator) =>
    decorator.kind === "Call" &&
    decoratorName(checker, outerScope, decorator) === "django.contrib.admin.decorators.register"
      ? positionalArguments(decorator.args).map((model) => ({ node: model, scope: outerScope }))
      : [],
  );
  const called = fileEntries(checker, CALLS, "register", outerScope).flatMap(({ node: call, scope }) => {
    const [model, admin] = positionalArguments(call.args);
    const meaning = admin && meaningOf(checker, scope, admin);
    return model && meaning?.kind === "class" && meaning.cls === cls ? [{ node: model, scope }] : [];
  });
  return [...decorated, ...called];
}

/** `Unknown` for a class that serves several models, itself or through its subclasses. An inline's hooks get its parent's rows. */
export function rowOfAdmin(checker: Checker, { cls }: InstanceType): Type {
  if (checker.fileOf(cls.outerScope).origin !== "workspace" || subclassesOf(checker, cls).length > 0) return UNKNOWN;
  const [only, other] = registeredModels(checker, cls);
  const model = only && !other ? expressionType(checker, only.scope, only.node) : UNKNOWN;
  const row = model.kind === "class" ? model.instance : UNKNOWN;
  return row.kind === "instance" && isModel(checker, row.cls) && !isAbstract(row.cls) ? row : UNKNOWN;
}

export function rowsOfAdmin(checker: Checker, admin: InstanceType): Type {
  const row = rowOfAdmin(checker, admin);
  return row.kind === "instance" ? allRowsOf(checker, defaultManagerOf(checker, row.cls, row)) : UNKNOWN;
}

/** The parameter of a method that `list_display` names. */
export function displayedRow(checker: Checker, cls: ClassInfo, method: string): Type | undefined {
  if (!isSubclassOf(checker, cls, "django.contrib.admin.options.ModelAdmin")) return undefined;
  let isListed = false;
  for (const binding of COLUMN_OPTIONS.flatMap((option) => cls.bodyScope?.symbols.get(option)?.bindings ?? [])) {
    if (binding.kind === "variable" && binding.value)
      forEachNode(binding.value, (node) => (isListed ||= node.kind === "String" && node.value === method));
  }
  return isListed ? rowOfAdmin(checker, ownInstance(checker, cls)) : undefined;
}
