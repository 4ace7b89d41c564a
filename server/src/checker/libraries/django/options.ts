/** What the options of a view, a form or a serializer say of its rows: `model`, `queryset`, `form_class`, `Meta.model`. */
import { blockIn } from "../../../scopes/lookup";
import { classOf, UNKNOWN } from "../../../types/create";
import { type ClassInfo, type InstanceType, isDynamic, returnTypeOf, type Type } from "../../../types/type";
import { withoutNone } from "../../../types/union";
import { typeOfAnnotation } from "../../declarations/annotations";
import { keywordArgument } from "../../declarations/call-syntax";
import { baseArguments, baseContext, shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { memberOf } from "../../members/members";
import { isAbstract, isFrameworkClass, isModel } from "./classes";
import { allRowsOf, defaultManagerOf, rowIn } from "./managers";

/** The value of an option that a class outside the framework sets. */
function optionOf(checker: Checker, view: InstanceType, name: string): Type | undefined {
  const member = memberOf(checker, view, name);
  const owner = member?.declaration?.owner;
  const type = member && owner && !isFrameworkClass(owner) ? withoutNone(member.type) : undefined;
  return type?.kind === "never" ? undefined : type;
}

/** What a method gives, if a class outside the framework overrides it. */
function resultOfOverride(checker: Checker, view: InstanceType, name: string): Type | undefined {
  const method = optionOf(checker, view, name);
  return method && (method.kind === "function" ? withoutNone(returnTypeOf(method)) : UNKNOWN);
}

function instanceMadeBy(option: Type | undefined): Type {
  return option?.kind === "class" && option.instance.kind === "instance" ? option.instance : UNKNOWN;
}

function modelOf(checker: Checker, row: Type | undefined): ClassInfo | undefined {
  return row?.kind === "instance" && isModel(checker, row.cls) && !isAbstract(row.cls) ? row.cls : undefined;
}

/** `Recipe` in `class Show(DetailView[Recipe])`, which is how django-stubs has its users say it. */
function modelInBases(checker: Checker, view: InstanceType): Type | undefined {
  for (const { cls } of shapeOf(checker, view.cls).mro) {
    for (const { value } of baseArguments(cls)) {
      if (value.kind !== "Subscript") continue;
      const context = baseContext(checker, cls);
      const base = meaningOf(checker, context.scope, value.value);
      const first = value.index.kind === "Tuple" ? value.index.elements[0] : value.index;
      const row =
        first && base.kind === "class" && isFrameworkClass(base.cls) ? typeOfAnnotation(context, first) : undefined;
      if (modelOf(checker, row)) return row;
    }
  }
  return undefined;
}

/** The rows of a model form or a model serializer. */
export function metaModelOf(checker: Checker, form: InstanceType): Type {
  const meta = memberOf(checker, classOf(form, "bare"), "Meta")?.type;
  const row = instanceMadeBy(meta?.kind === "class" ? memberOf(checker, meta, "model")?.type : undefined);
  return modelOf(checker, row) ? row : (modelInBases(checker, form) ?? UNKNOWN);
}

/** A serializer's own `create` may give anything. */
export function savedBySerializer(checker: Checker, serializer: InstanceType): Type {
  const row = metaModelOf(checker, serializer);
  const created = resultOfOverride(checker, serializer, "create");
  return !created || created === row ? row : UNKNOWN;
}

/** What the framework's own `get_queryset` gives a view. */
export function rowsOfView(checker: Checker, view: InstanceType): Type {
  const row = optionOf(checker, view, "model")
    ? instanceMadeBy(optionOf(checker, view, "model"))
    : modelInBases(checker, view);
  const model = modelOf(checker, row);
  const source = optionOf(checker, view, "queryset") ?? (row && model && defaultManagerOf(checker, model, row));
  return source ? allRowsOf(checker, source) : UNKNOWN;
}

/** What the framework's own `get_object` gives a view. */
export function rowOfView(checker: Checker, view: InstanceType): Type {
  const rows = objectsOfView(checker, view);
  const row = rowIn(checker, rows) ?? (isDynamic(rows) ? instanceMadeBy(optionOf(checker, view, "model")) : undefined);
  return row && modelOf(checker, row) ? row : UNKNOWN;
}

/** `self.object_list`. */
export function objectsOfView(checker: Checker, view: InstanceType): Type {
  return resultOfOverride(checker, view, "get_queryset") ?? rowsOfView(checker, view);
}

export function clientOfTest(checker: Checker, test: InstanceType): Type {
  return instanceMadeBy(memberOf(checker, test, "client_class")?.type);
}

/** `self.object`, which is `None` only until the view has loaded or saved it. */
export function objectOfView(checker: Checker, view: InstanceType): Type {
  const loaded = resultOfOverride(checker, view, "get_object");
  if (loaded) return loaded.kind === "never" ? UNKNOWN : loaded;
  const form = formOfView(checker, view);
  const saved = form.kind === "instance" ? metaModelOf(checker, form) : UNKNOWN;
  const row = rowOfView(checker, view);
  return isDynamic(row) ? saved : isDynamic(saved) || saved === row ? row : UNKNOWN;
}

export function formOfView(checker: Checker, view: InstanceType): Type {
  return instanceMadeBy(resultOfOverride(checker, view, "get_form_class") ?? optionOf(checker, view, "form_class"));
}

export function serializerOfView(checker: Checker, view: InstanceType): Type {
  const chosen = resultOfOverride(checker, view, "get_serializer_class");
  if (chosen) return instanceMadeBy(chosen);
  return hasActionWithSerializer(checker, view.cls)
    ? UNKNOWN
    : instanceMadeBy(optionOf(checker, view, "serializer_class"));
}

/** `@action(serializer_class=…)` replaces the option for one method. */
function hasActionWithSerializer(checker: Checker, view: ClassInfo): boolean {
  return shapeOf(checker, view)
    .mro.flatMap(({ cls }) => blockIn(cls.bodyScope))
    .flatMap((statement) => (statement.kind === "FunctionDef" ? statement.decorators : []))
    .some((decorator) => decorator.kind === "Call" && keywordArgument(decorator.args, "serializer_class"));
}
