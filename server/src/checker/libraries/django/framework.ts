/** Django's idioms that mislead inference: decorators, lazy values, and options that start as `None`. */
import { ANY, changeFunction, gradualParameters, NONE, propertyOf, signatureOf, UNKNOWN } from "../../../types/create";
import { returnTypeOf, type Type } from "../../../types/type";
import { armsOf, mapArms } from "../../../types/union";
import { argumentType } from "../../calls/arguments";
import { type ClassMember, memberType } from "../../declarations/class-members";
import type { Checker } from "../../engine/checker";
import type { Library } from "../library";
import { isDjangoClass, isFrameworkClass } from "./classes";

/** Options that the admin and templates read from a function. */
const FUNCTION_OPTIONS = new Set([
  "short_description",
  "admin_order_field",
  "boolean",
  "allow_tags",
  "allowed_permissions",
  "empty_value_display",
  "alters_data",
  "dependencies",
  "do_not_call_in_templates",
]);

/** Django writes `model = None` for what a subclass, or a later step, must fill in before it is read. */
function withoutPlaceholder(checker: Checker, written: ClassMember): ClassMember | undefined {
  const type = memberType(checker, written);
  return armsOf(type).includes(NONE)
    ? { ...written, synthesized: mapArms(type, (arm) => (arm === NONE ? UNKNOWN : arm)) }
    : undefined;
}

function isLazy(callee: Type): boolean {
  return (
    callee.kind === "function" &&
    callee.definition?.name === "lazy" &&
    callee.definition.fullName === "django.utils.functional.lazy"
  );
}

export const DJANGO_FRAMEWORK: Library = {
  member: (checker, cls, _name, written) =>
    written && !written.isDeclared && isFrameworkClass(cls) && checker.fileOf(cls.outerScope).origin === "library"
      ? withoutPlaceholder(checker, written)
      : undefined,
  attribute: (_, receiver, name) => (receiver.kind === "function" && FUNCTION_OPTIONS.has(name) ? ANY : undefined),
  decorated(checker, given, result) {
    if (result.kind !== "instance" || !isDjangoClass(result.cls) || given.kind !== "function") return undefined;
    if (result.cls.name === "cached_property")
      return checker.standard.instance("functools.cached_property", [returnTypeOf(given)]);
    if (result.cls.name === "classproperty")
      return propertyOf(changeFunction(given, { role: "classMethod" }), undefined, undefined);
    return result.cls.name === "Atomic" ? given : undefined;
  },
  refines: isLazy,
  // `gettext_lazy = lazy(gettext, str)` gives proxies that stand in for the class named.
  call(body, _node, callee, [, result, other]) {
    const type = isLazy(callee) && result && !other ? argumentType(body, result) : undefined;
    return type?.kind === "class" ? signatureOf(gradualParameters(), type.instance, { isGradual: true }) : undefined;
  },
};
