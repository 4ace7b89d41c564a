/** WTForms: when a field's `data` may be `None`, and what its stubs hold too narrowly. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { literalOf, NONE } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { findMember } from "../declarations/class-members";
import { isSubclassOf, shapeOf } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { peek } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { submittedData } from "../leniency";
import { memberOf } from "../members/members";
import { type Cause, narrowPlace } from "../narrowing/narrow";
import { lastNameOf } from "../project-index/kinds";
import { runtimeInstance } from "../relations/runtime-class";
import { elementsOf } from "./constants";
import type { Library } from "./library";
import type { Overlay } from "./overlays/overlay";

export const WTFORMS_OVERLAY: Overlay = {
  package: "wtforms",
  stub: `
from typing import Any
from wtforms import HiddenField

@overlay("wtforms.form.BaseForm")
class _Form:
    csrf_token: HiddenField
    errors: dict[str, Any]

@overlay("wtforms.fields.core.Field")
class _Field:
    errors: list[str]
    process_errors: list[str]
    validators: list[Any]
    widget: Any

@overlay("wtforms.fields.choices.SelectField")
class _SelectField:
    choices: Any
    def __init__(self, choices: Any): ...

@overlay("wtforms.fields.numeric.DecimalField")
class _DecimalField:
    def __init__(self, default: Any, use_locale: bool, number_format: Any): ...
`,
};

function fieldCall(checker: Checker, form: ClassInfo, name: string): ast.Call | undefined {
  const binding = findMember(checker, form, name)?.symbol?.bindings.at(-1);
  return binding?.kind === "variable" && binding.value?.kind === "Call" ? binding.value : undefined;
}

function presenceOf(field: ast.Call | undefined): "required" | "optional" | undefined {
  const given = field && (keywordArgument(field.args, "validators") ?? positionalArguments(field.args)[1]);
  const names = (elementsOf(given) ?? []).map((node) => lastNameOf(node.kind === "Call" ? node.callee : node) ?? "");
  if (names.some((name) => /^optional$/i.test(name))) return "optional";
  return names.some((name) => /^(data|input)_?required$/i.test(name)) ? "required" : undefined;
}

function classDerivedFrom(body: Body, node: ast.Expression, ancestor: string): ClassInfo | undefined {
  const cls = runtimeInstance(body.checker, peek(body, node))?.cls;
  return cls && isSubclassOf(body.checker, cls, `wtforms.${ancestor}`) ? cls : undefined;
}

/** Whether the function makes the form itself, and gives it no data. */
function startsEmpty({ checker, scope }: Body, form: ast.Expression): boolean {
  const bindings = form.kind === "Name" ? (lookupName(scope, form.text)?.bindings ?? []) : [];
  return (
    bindings.length > 0 &&
    bindings.every(
      (each) =>
        each.kind === "variable" &&
        each.value?.kind === "Call" &&
        each.value.args.length === 0 &&
        meaningOf(checker, each.scope, each.value.callee).kind === "class",
    )
  );
}

/** A browser sends an empty text field as `""`, but any other optional field that is left empty holds `None`. */
function isSurelyOptional(body: Body, field: ast.Expression, data: Type): boolean {
  const form = field.kind === "Attribute" ? classDerivedFrom(body, field.value, "form.BaseForm") : undefined;
  if (!form || field.kind !== "Attribute") return false;
  const presence = presenceOf(fieldCall(body.checker, form, field.name.text));
  if (presence === "required") return startsEmpty(body, field.value);
  return presence === "optional" && withoutNone(data) !== body.checker.standard.str;
}

function narrowRequiredFields(body: Body, node: ast.Expression, cause: Cause): void {
  const { checker, flow } = body;
  const form = classDerivedFrom(body, node, "form.BaseForm");
  const parent = form && placeOf(body, node, "create");
  if (!form || !parent) return;
  const names = shapeOf(checker, form).mro.flatMap(({ cls }) => [...(cls.bodyScope?.symbols.keys() ?? [])]);
  for (const name of names.filter((each) => presenceOf(fieldCall(checker, form, each)) === "required")) {
    const field = memberOf(checker, peek(body, node), name)?.type;
    const data = field && memberOf(checker, field, "data")?.type;
    const place = flow.child(flow.child(parent, name), "data");
    if (data) narrowPlace(body, place, place.fact?.type ?? data, { filter: withoutNone }, cause);
  }
}

export const WTFORMS: Library = {
  attributeRead: (body, { name, value }, type) =>
    name.text === "data" &&
    armsOf(type).includes(NONE) &&
    classDerivedFrom(body, value, "fields.core.Field") &&
    !isSurelyOptional(body, value, type)
      ? submittedData(type)
      : undefined,
  // A field shows whatever it is given, as text.
  convertsAssigned: (_checker, { owner, name }) => name === "data" && owner.fullName.startsWith("wtforms."),
  narrowed(body, reference, { filter }, cause) {
    const callee = reference.kind === "Call" ? reference.callee : undefined;
    if (callee?.kind !== "Attribute" || !/^validate(_on_submit)?$/.test(callee.name.text)) return;
    if (filter(literalOf(body.checker.standard.bool.cls, false)).kind === "never")
      narrowRequiredFields(body, callee.value, cause);
  },
};
