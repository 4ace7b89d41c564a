/** Django's source has no annotations. This makes its managers and query sets generic in their model, as stubs would. */
import { scopeOf } from "../../../scopes/binder";
import type { Scope } from "../../../scopes/scope";
import {
  ANY,
  changeFunction,
  instanceOf,
  overloadedOf,
  parameterOf,
  tupleOf,
  UNKNOWN,
  variableOf,
  withParameterType,
  classOf,
} from "../../../types/create";
import { type ClassInfo, isDynamic, isPositional, type Type, type TypeVariable } from "../../../types/type";
import { optionalOf } from "../../../types/union";
import { type ClassMember, memberType, synthesizedMember, writtenMember } from "../../declarations/class-members";
import { baseArguments, classInfoOf, headerScope, selfVariable, typeParametersOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import type { Library } from "../library";
import { methodOf } from "../methods";
import { applied, djangoInstance, importedMeaning, isDjangoClass } from "./classes";

const QUERY_SET = "django.db.models.query.QuerySet";
const BASE_MANAGER = "django.db.models.manager.BaseManager";
const MANAGER = "django.db.models.manager.Manager";
const DESCRIPTORS = "django.db.models.fields.related_descriptors";
/** The functions that make the managers of relations, each around one class whose base is a parameter. */
const RELATED = {
  reverse: `${DESCRIPTORS}.create_reverse_many_to_one_manager.RelatedManager`,
  many: `${DESCRIPTORS}.create_forward_many_to_many_manager.ManyRelatedManager`,
};
const ROOTS = new Set([QUERY_SET, BASE_MANAGER, MANAGER, RELATED.reverse, RELATED.many]);

function isRoot(checker: Checker, cls: ClassInfo): boolean {
  return isDjangoClass(cls) && ROOTS.has(cls.fullName) && !checker.fileOf(cls.outerScope).isStub;
}

/** A subclass that names no model is generic too, so that `objects = OrderManager()` can say which it holds. */
const MODEL_VARIABLE = defineQuery(computeModelVariable, () => undefined);

function computeModelVariable(checker: Checker, cls: ClassInfo): TypeVariable | undefined {
  const bases = baseArguments(cls).map(({ value }) => value);
  const isGeneric =
    isRoot(checker, cls) ||
    (bases.every(({ kind }) => kind !== "Subscript") &&
      bases.some((base) => {
        const meaning = meaningOf(checker, headerScope(cls), base);
        return meaning.kind === "class" && modelVariable(checker, meaning.cls) !== undefined;
      }));
  if (!isGeneric) return undefined;
  const { node } = cls;
  return variableOf(
    {
      name: "Model",
      variety: "type",
      variance: "covariant",
      node,
      scope: cls.outerScope,
      hasDefault: true,
      limits: () => ({ bound: UNKNOWN, constraints: [] }),
      defaultType: () => UNKNOWN,
      byOwner: new WeakMap(),
    },
    node,
  );
}

function modelVariable(checker: Checker, cls: ClassInfo): TypeVariable | undefined {
  const mayHaveOne = cls.known === "" && (cls.node.args.length > 0 || isDjangoClass(cls));
  return mayHaveOne ? checker.ask(MODEL_VARIABLE, cls.outerScope, cls) : undefined;
}

export function relatedManager(checker: Checker, scope: Scope, kind: keyof typeof RELATED, model: Type): Type {
  const dot = RELATED[kind].lastIndexOf(".");
  const maker = importedMeaning(checker, scope, 0, RELATED[kind].slice(0, dot));
  const inner = maker?.kind === "function" ? scopeOf(maker.binding.node, maker.binding.scope) : undefined;
  const binding = inner?.symbols.get(RELATED[kind].slice(dot + 1))?.bindings[0];
  return binding?.kind === "class"
    ? applied(checker, classInfoOf(checker, binding.scope, binding.node), model)
    : djangoInstance(checker, scope, "db.models.manager.Manager", model);
}

const CHAINING = new Set(
  `all filter exclude complex_filter order_by distinct reverse none union intersection difference annotate alias extra
  defer only using select_for_update select_related prefetch_related get_queryset __and__ __or__ __xor__ _chain _clone`.split(
    /\s+/,
  ),
);

/** What a method of a query set gives, where `rows` is a query set of some other thing than the model. */
function resultOf({ standard }: Checker, name: string, model: Type, rows: (row: Type) => Type): Type | undefined {
  switch (name) {
    case "get":
    case "create":
    case "earliest":
    case "latest":
      return model;
    case "first":
    case "last":
      return optionalOf(model);
    case "get_or_create":
    case "update_or_create":
      return tupleOf([model, standard.bool]);
    case "bulk_create":
      return standard.instance("list", [model]);
    case "in_bulk":
      return standard.instance("dict", [ANY, model]);
    case "iterator":
    case "__iter__":
      return standard.instance("typing.Iterator", [model]);
    case "aiterator":
    case "__aiter__":
      return standard.instance("typing.AsyncIterator", [model]);
    case "count":
    case "update":
    case "__len__":
      return standard.int;
    case "exists":
    case "contains":
      return standard.bool;
    case "delete":
      return tupleOf([standard.int, standard.instance("dict", [standard.str, standard.int])]);
    case "aggregate":
      return standard.instance("dict", [standard.str, ANY]);
    case "values":
      return rows(standard.instance("dict", [standard.str, ANY]));
    case "values_list":
      return rows(ANY);
    case "dates":
      return rows(standard.instance("datetime.date"));
    case "datetimes":
      return rows(standard.instance("datetime.datetime"));
    default:
      return undefined;
  }
}

function querySetClass(checker: Checker, { outerScope }: ClassInfo): ClassInfo | undefined {
  const meaning = importedMeaning(checker, outerScope, 0, QUERY_SET);
  return meaning?.kind === "class" ? meaning.cls : undefined;
}

/** `Manager` copies the public methods of `QuerySet` at run time. */
function isCopied(name: string): boolean {
  return !name.startsWith("_") && !["delete", "adelete", "as_manager", "resolve_expression"].includes(name);
}

function typedMember(
  checker: Checker,
  cls: ClassInfo,
  name: string,
  written: ClassMember | undefined,
): ClassMember | undefined {
  const { standard } = checker;
  const [model = UNKNOWN] = typeParametersOf(checker, cls);
  if (name === "model")
    return synthesizedMember(cls, name, classOf(model), { storage: "either", attribute: written?.attribute });
  const querySet = querySetClass(checker, cls);
  if (!querySet) return undefined;
  const self = selfVariable(checker, cls);
  const source =
    written ?? (cls.fullName === MANAGER && isCopied(name) ? writtenMember(checker, querySet, name) : undefined);
  const method = source?.symbol?.bindings[0]?.kind === "function" ? memberType(checker, source) : undefined;
  if (!source || method?.kind !== "function" || method.role !== "function") return undefined;
  const withType = (type: Type): ClassMember => ({ ...source, owner: cls, synthesized: type });
  if (name === "__getitem__") {
    const taking = (index: Type, result: Type) =>
      methodOf(checker, cls, [parameterOf("k", "positionalOnly", index)], result);
    return withType(
      overloadedOf([taking(standard.int, model), taking(standard.instance("slice", [ANY, ANY, ANY]), self)]),
    );
  }
  const rows = (row: Type): Type => instanceOf(querySet, [row]);
  const awaited = source.symbol?.bindings.some(
    ({ node }) => node.kind === "FunctionDef" && node.isAsync && !node.isGenerator,
  )
    ? (resultOf(checker, name.slice(1), model, rows) ?? UNKNOWN)
    : undefined;
  const chained = cls === querySet ? self : rows(model);
  const returns = awaited
    ? standard.instance("typing.Coroutine", [ANY, ANY, awaited])
    : name === "db_manager"
      ? self
      : CHAINING.has(name)
        ? chained
        : resultOf(checker, name, model, rows);
  if (!returns && written) return undefined;
  const parameters = method.parameters.map((each, i) =>
    i === 0 && isPositional(each) ? withParameterType(each, self) : each,
  );
  return withType(changeFunction(method, { parameters, returns: returns ?? UNKNOWN }));
}

export const DJANGO_MANAGERS: Library = {
  typeParameter: modelVariable,
  bases(checker, cls, written) {
    const model = modelVariable(checker, cls);
    if (!model) return undefined;
    if (isRoot(checker, cls) && written.some(isDynamic))
      return [
        djangoInstance(
          checker,
          cls.outerScope,
          `db.models.manager.${cls.fullName === MANAGER ? "BaseManager" : "Manager"}`,
          model,
        ),
      ];
    return written.map((base) =>
      base.kind === "instance" && modelVariable(checker, base.cls) ? instanceOf(base.cls, [model]) : base,
    );
  },
  member: (checker, cls, name, written) =>
    isRoot(checker, cls) ? typedMember(checker, cls, name, written) : undefined,
  memberNames(checker, cls) {
    const querySet = cls.fullName === MANAGER && isRoot(checker, cls) ? querySetClass(checker, cls) : undefined;
    return [...(querySet?.bodyScope?.symbols.keys() ?? [])].filter(isCopied);
  },
};
