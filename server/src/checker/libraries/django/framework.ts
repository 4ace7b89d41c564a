/** Django's idioms that mislead inference: decorators, lazy values, and options set on functions. */
import { ANY, changeFunction, gradualParameters, propertyOf, signatureOf } from "../../../types/create";
import { returnTypeOf, type Type } from "../../../types/type";
import { argumentType } from "../../calls/arguments";
import type { Library } from "../library";
import { isDjangoClass } from "./classes";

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

function isLazy(callee: Type): boolean {
  return (
    callee.kind === "function" &&
    callee.definition?.name === "lazy" &&
    callee.definition.fullName === "django.utils.functional.lazy"
  );
}

export const DJANGO_FRAMEWORK: Library = {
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
