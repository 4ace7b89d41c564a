/** The fields of forms and serializers, which are keys of `cleaned_data` and not attributes. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { classOf } from "../../../types/create";
import type { ClassInfo, InstanceType, Type } from "../../../types/type";
import { type ClassMember, writtenMember } from "../../declarations/class-members";
import { isSubclassOf, ownInstance, shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { memberOf } from "../../members/members";
import { subclassesOf } from "../../project-index/subclasses";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import type { SpeltName } from "../spelt-names";
import { isFrameworkClass } from "./classes";
import { modelFields } from "./fields";
import { COMPUTED_FIELD, FORM_KEYS, projectEntries } from "./index-kinds";
import { metaModelOf } from "./options";

/** For each kind of class whose metaclass takes the fields out of its body, the class of those fields. */
const FIELD_CLASSES = new Map([
  ["django.forms.forms.Form", "django.forms.fields.Field"],
  ["django.forms.models.ModelForm", "django.forms.fields.Field"],
  ["rest_framework.serializers.Serializer", "rest_framework.fields.Field"],
]);

function isDeclaredField(checker: Checker, { owner, symbol, attribute }: ClassMember): boolean {
  const binding = symbol?.bindings.at(-1);
  if (binding?.kind !== "variable" || binding.value?.kind !== "Call" || attribute || owner.known) return false;
  const [fieldClass] = shapeOf(checker, owner).mro.flatMap(({ cls }) => FIELD_CLASSES.get(cls.fullName) ?? []);
  const maker = fieldClass ? meaningOf(checker, binding.scope, binding.value.callee) : undefined;
  return fieldClass !== undefined && maker?.kind === "class" && isSubclassOf(checker, maker.cls, fieldClass);
}

/** Whatever a class body makes by a call may be a field. */
export function declaredKeys(checker: Checker, form: ClassInfo): Map<string, ClassMember | undefined> {
  const keys = new Map<string, ClassMember | undefined>();
  const model = metaModelOf(checker, ownInstance(checker, form));
  for (const field of model.kind === "instance" ? modelFields(checker, model.cls) : [])
    keys.set(field.name, writtenMember(checker, field.owner, field.name));
  for (const { cls } of shapeOf(checker, form).mro.toReversed()) {
    for (const [name, { bindings }] of cls.known ? [] : (cls.bodyScope?.symbols ?? [])) {
      const isMade = bindings.some(
        (binding) => binding.kind === "variable" && binding.value && !isPlainData(binding.value),
      );
      if (isMade && (!isFrameworkClass(cls) || cls.fullName.startsWith("django.contrib.")))
        keys.set(name, writtenMember(checker, cls, name));
    }
  }
  return keys;
}

function isPlainData({ kind }: ast.Expression): boolean {
  return kind !== "Call" && kind !== "Name" && kind !== "Attribute" && kind !== "Subscript";
}

/** Fields may come from a library's methods, from a model that cannot be told, or under computed names. */
function hasUnseenKeys(checker: Checker, form: ClassInfo, from: Scope): boolean {
  const { mro, hasUnknownBase } = shapeOf(checker, form);
  const own = ownInstance(checker, form);
  const isForeign = ({ cls }: InstanceType): boolean =>
    !cls.known && !isFrameworkClass(cls) && checker.fileOf(cls.outerScope).origin !== "workspace";
  const isOfUnknownModel =
    isSubclassOf(checker, form, "django.forms.models.BaseModelForm") &&
    (metaModelOf(checker, own).kind !== "instance" || !memberOf(checker, classOf(own), "Meta"));
  // Code outside a form's own methods, such as a view's, is not followed to the form that it adds to.
  const mayReachForm = (scope: Scope): boolean => {
    let outer: Scope | undefined = scope;
    while (outer && outer.kind !== "class") outer = outer.parent;
    return !outer || mro.some(({ cls }) => cls.bodyScope === outer);
  };
  return (
    hasUnknownBase ||
    isOfUnknownModel ||
    mro.some(isForeign) ||
    projectEntries(checker, FORM_KEYS, COMPUTED_FIELD, from).some(({ scope }) => mayReachForm(scope))
  );
}

function readKey(checker: Checker, form: ClassInfo, from: Scope, name: string): SpeltName {
  const keys = declaredKeys(checker, form);
  const isKnown =
    keys.has(name) ||
    projectEntries(checker, FORM_KEYS, name, from).length > 0 ||
    [form, ...subclassesOf(checker, form)].some(
      (each) => declaredKeys(checker, each).has(name) || hasUnseenKeys(checker, each, from),
    );
  return {
    name,
    offset: 0,
    isKnown,
    member: keys.get(name),
    owner: form.name,
    noun: "field",
    choices: () => [...keys.keys()],
  };
}

export function formOf(checker: Checker, value: Type): ClassInfo | undefined {
  const cls = runtimeInstance(checker, value)?.cls;
  return cls && isSubclassOf(checker, cls, "django.forms.forms.BaseForm") ? cls : undefined;
}

export const DJANGO_FORMS: Library = {
  member: (checker, _cls, _name, written) => (written && isDeclaredField(checker, written) ? null : undefined),
  spellings({ checker, scope, typeOf }, node) {
    if (node.kind !== "Subscript" || node.index.kind !== "String" || node.value.kind !== "Attribute") return undefined;
    if (node.value.name.text !== "cleaned_data" && node.value.name.text !== "fields") return undefined;
    const form = formOf(checker, typeOf(node.value.value));
    if (!form || isFrameworkClass(form)) return undefined;
    return [{ node: node.index, read: (name) => [readKey(checker, form, scope, name)] }];
  },
};
