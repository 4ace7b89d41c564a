/** The values in a form's `cleaned_data`, by the class of each field. */
import type * as ast from "../../../syntax/tree";
import { ANY } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { optionalOf } from "../../../types/union";
import { booleanValue, keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { findMember } from "../../declarations/class-members";
import { meaningOf } from "../../declarations/meanings";
import type { Body } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { outermostFunction } from "../../engine/reads";
import { peek } from "../../expressions/infer";
import { expressionType } from "../../members/expression-types";
import { lastNameOf } from "../../project-index/kinds";
import { subclassesOf } from "../../project-index/subclasses";
import type { Library } from "../library";
import { declaredKeys, formOf } from "./forms";
import { FORM_KEYS, projectEntries } from "./index-kinds";
import { rowIn } from "./managers";

/** Left empty, these give `""` or `False`. */
const NEVER_NONE = new Map([
  ...["CharField", "EmailField", "SlugField", "URLField", "RegexField", "ChoiceField"].map(
    (name) => [name, "str"] as const,
  ),
  ["BooleanField", "bool"],
]);
const NONE_WHEN_EMPTY = new Map([
  ["IntegerField", "int"],
  ["FloatField", "float"],
  ["DecimalField", "decimal.Decimal"],
  ["DateField", "datetime.date"],
  ["DateTimeField", "datetime.datetime"],
  ["TimeField", "datetime.time"],
  ["DurationField", "datetime.timedelta"],
  ["UUIDField", "uuid.UUID"],
]);

function fieldValue(checker: Checker, form: ClassInfo, key: string): Type {
  const binding = declaredKeys(checker, form).get(key)?.symbol?.bindings.at(-1);
  if (binding?.kind !== "variable" || binding.value?.kind !== "Call") return ANY;
  const { callee, args } = binding.value;
  const maker = meaningOf(checker, binding.scope, callee);
  const isPlain = maker.kind === "class" && maker.cls.fullName.startsWith("django.forms.");
  if (!isPlain || keywordArgument(args, "empty_value") || args.some(({ star }) => star)) return ANY;
  const { name } = maker.cls;
  const always = NEVER_NONE.get(name);
  if (always) return checker.standard.instance(always);
  const rows =
    name === "ModelChoiceField" ? (positionalArguments(args)[0] ?? keywordArgument(args, "queryset")) : undefined;
  const filled = NONE_WHEN_EMPTY.get(name);
  const type = filled
    ? checker.standard.instance(filled)
    : rows && rowIn(checker, expressionType(checker, binding.scope, rows));
  return !type ? ANY : booleanValue(keywordArgument(args, "required")) === false ? optionalOf(type) : type;
}

/** A `clean_size` method, a subclass or an assignment to the key may put anything in the place of the field's value. */
function cleanedValue({ checker, scope }: Body, form: ClassInfo, key: ast.Expression): Type {
  if (key.kind !== "String") return ANY;
  const cleaner = `clean_${key.value}`;
  const isReplaced =
    (outermostFunction(scope)?.name.text !== cleaner && findMember(checker, form, cleaner) !== undefined) ||
    subclassesOf(checker, form).some(
      ({ bodyScope }) => bodyScope?.symbols.has(key.value) || bodyScope?.symbols.has(cleaner),
    ) ||
    projectEntries(checker, FORM_KEYS, key.value, scope).some(({ node }) => storesInForm(node));
  return isReplaced ? ANY : fieldValue(checker, form, key.value);
}

function storesInForm(node: ast.Assign | ast.Call): boolean {
  return (
    node.kind === "Assign" && node.targets.some((target) => /^(fields|data|cleaned\w*)$/.test(lastNameOf(target) ?? ""))
  );
}

function formCleaning(body: Body, reference: ast.Expression): ClassInfo | undefined {
  const [only, other] = (reference.kind === "Name" && body.scope.symbols.get(reference.text)?.bindings) || [];
  const table = (!other && only?.kind === "variable" && only.value) || reference;
  return table.kind === "Attribute" && table.name.text === "cleaned_data"
    ? formOf(body.checker, peek(body, table.value))
    : undefined;
}

/** The key of `form.cleaned_data.get(key)`. */
function keyAsked({ callee, args }: ast.Call): ast.Expression | undefined {
  return callee.kind === "Attribute" && callee.name.text === "get" && args.length === 1 ? args[0]?.value : undefined;
}

export const DJANGO_CLEANED_DATA: Library = {
  item(body, { value, index }) {
    const form = formCleaning(body, value);
    return form && cleanedValue(body, form, index);
  },
  call(body, node) {
    const key = keyAsked(node);
    const asked = key && node.callee.kind === "Attribute" ? formCleaning(body, node.callee.value) : undefined;
    if (!key || !asked) return undefined;
    // A field that failed is missing while the others are cleaned. Code that runs later has a valid form.
    const method = outermostFunction(body.scope)?.name.text ?? "";
    const mayBeMissing = /^clean(_|$)/.test(method) && !(key.kind === "String" && method === `clean_${key.value}`);
    const value = cleanedValue(body, asked, key);
    return mayBeMissing ? optionalOf(value) : value;
  },
};
