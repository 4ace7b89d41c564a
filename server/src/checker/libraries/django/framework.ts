/** The parts of Django outside models where inferring from its source misleads: requests, lazy values, the test client. */
import type { Scope } from "../../../scopes/scope";
import {
  ANY,
  changeFunction,
  gradualParameters,
  NONE,
  overloadedOf,
  propertyOf,
  signatureOf,
  UNKNOWN,
} from "../../../types/create";
import { type ClassInfo, returnTypeOf, signaturesOf, type Type } from "../../../types/type";
import { armsOf, mapArms, optionalOf } from "../../../types/union";
import { argumentType } from "../../calls/arguments";
import { type ClassMember, findMember, memberType, synthesizedMember } from "../../declarations/class-members";
import { isSubclassOf } from "../../declarations/classes";
import { definitionOf } from "../../declarations/signatures";
import type { Checker } from "../../engine/checker";
import { memberOf } from "../../members/members";
import type { Library } from "../library";
import { djangoInstance, isDjangoClass, mayBeAdded } from "./classes";

type Maker = (checker: Checker, scope: Scope) => Type;

const anything: Maker = () => ANY;
const text: Maker = ({ standard }) => standard.str;
const django =
  (name: string): Maker =>
  (checker, scope) =>
    djangoInstance(checker, scope, name);
const keyed =
  (value: Maker): Maker =>
  (checker, scope) =>
    checker.standard.instance("dict", [checker.standard.str, value(checker, scope)]);

const REQUEST = "django.http.request.HttpRequest";

/** What a request holds by the time that a view gets it, the usual middleware having run. */
const REQUEST_ATTRIBUTES = new Map<string, Maker>([
  ["method", text],
  ["path", text],
  ["path_info", text],
  ["LANGUAGE_CODE", text],
  ["GET", django("http.request.QueryDict")],
  ["POST", django("http.request.QueryDict")],
  ["COOKIES", keyed(text)],
  ["META", keyed(anything)],
  ["session", django("contrib.sessions.backends.base.SessionBase")],
  ["resolver_match", django("urls.resolvers.ResolverMatch")],
  // The settings choose the class of users.
  ["user", anything],
]);

const FORM_ATTRIBUTES = new Map<string, Maker>([
  ["base_fields", keyed(anything)],
  ["declared_fields", keyed(anything)],
]);

/** A mixin for views is always mixed with `View`, which gives it these. */
const VIEW_ATTRIBUTES = new Map<string, Maker>([
  ["request", django("http.request.HttpRequest")],
  ["args", anything],
  ["kwargs", keyed(anything)],
]);

/** The attributes that metaclasses, middleware and set-up methods give each class's instances. */
const ATTRIBUTES = new Map<string, ReadonlyMap<string, Maker>>([
  [REQUEST, REQUEST_ATTRIBUTES],
  ["django.forms.forms.BaseForm", FORM_ATTRIBUTES],
  ["django.forms.models.BaseModelForm", new Map([["_meta", django("forms.models.ModelFormOptions")]])],
  ["django.views.generic.base.View", VIEW_ATTRIBUTES],
  ["django.views.generic.base.ContextMixin", VIEW_ATTRIBUTES],
  ["django.contrib.auth.mixins.AccessMixin", new Map([...VIEW_ATTRIBUTES, ["dispatch", anything]])],
]);

/** By name within `django`. Each of these builds its result, or picks its class, at run time. */
const RESULTS: readonly (readonly [RegExp, Maker])[] = [
  [/^db\.transaction\.atomic$/, django("db.transaction.Atomic")],
  [/^conf\.LazySettings\.__getattr__$/, anything],
  [/^utils\.datastructures\.MultiValueDict\.(__getitem__|get)$/, anything],
  [/^test\.client\.Client\.\w+$/, anything],
  [/^test\.testcases\.\w+\.assert(NumQueries|RaisesMessage|WarnsMessage|Template(Not)?Used)$/, anything],
  [/^core\.management\.color\.(color_style|no_style|make_style)$/, anything],
  [/^utils\.translation\.(n?p?gettext|gettext_noop)$/, text],
  [/^utils\.translation\.get_language$/, (checker, scope) => optionalOf(text(checker, scope))],
];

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

function isInstalledSource(checker: Checker, scope: Scope): boolean {
  const { origin, isStub, moduleName } = checker.fileOf(scope);
  return origin === "library" && !isStub && moduleName.startsWith("django.");
}

/** Django writes `model = None` for what a subclass, or a later step, must fill in before it is read. */
function withoutPlaceholder(checker: Checker, written: ClassMember): ClassMember | undefined {
  const type = memberType(checker, written);
  return armsOf(type).includes(NONE)
    ? { ...written, synthesized: mapArms(type, (arm) => (arm === NONE ? UNKNOWN : arm)) }
    : undefined;
}

/** A query string's values are text, read as from any mapping, except that `default` may be passed by name. */
function queryMethod(checker: Checker, name: string): Type | undefined {
  const { standard } = checker;
  const method = memberOf(checker, standard.instance("typing.Mapping", [standard.str, standard.str]), name)?.type;
  if (method?.kind !== "function" && method?.kind !== "overloaded") return undefined;
  return overloadedOf(
    signaturesOf(method).map((each) =>
      changeFunction(each, { parameters: each.parameters.map((parameter) => ({ ...parameter, mode: "standard" })) }),
    ),
  );
}

function instanceAttribute(checker: Checker, cls: ClassInfo, name: string): Type | undefined {
  if (!isInstalledSource(checker, cls.outerScope)) return undefined;
  if (cls.name === "QueryDict")
    return name === "get" || name === "__getitem__" ? queryMethod(checker, name) : undefined;
  // Middleware may give a request any attribute.
  const isAdded =
    !name.startsWith("__") &&
    isSubclassOf(checker, cls, REQUEST) &&
    !findMember(checker, cls, name) &&
    mayBeAdded(checker, cls, name);
  return isAdded ? UNKNOWN : undefined;
}

function isLazy(callee: Type): boolean {
  return (
    callee.kind === "function" &&
    callee.definition?.name === "lazy" &&
    callee.definition.fullName === "django.utils.functional.lazy"
  );
}

export const DJANGO_FRAMEWORK: Library = {
  member(checker, cls, name, written) {
    if (!isDjangoClass(cls) || !isInstalledSource(checker, cls.outerScope)) return undefined;
    const make = ATTRIBUTES.get(cls.fullName)?.get(name);
    if (make)
      return synthesizedMember(cls, name, make(checker, cls.outerScope), {
        attribute: written?.attribute,
        storage: "instance",
        isDeclared: false,
      });
    return written && !written.isDeclared && !written.synthesized ? withoutPlaceholder(checker, written) : undefined;
  },
  memberNames: (_, cls) => [...(ATTRIBUTES.get(cls.fullName)?.keys() ?? [])],
  attribute(checker, receiver, name) {
    if (receiver.kind === "function") return FUNCTION_OPTIONS.has(name) ? ANY : undefined;
    return receiver.kind === "instance" && isDjangoClass(receiver.cls)
      ? instanceAttribute(checker, receiver.cls, name)
      : undefined;
  },
  returnType(checker, binding) {
    if (!isInstalledSource(checker, binding.scope)) return undefined;
    const name = definitionOf(checker, binding).fullName.slice("django.".length);
    return RESULTS.find(([pattern]) => pattern.test(name))?.[1](checker, binding.scope);
  },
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
