/** Managers and query sets: generic in their model, a project's own subclasses included. */
import type { FunctionBinding, Scope, VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import {
  ANY,
  changeFunction,
  instanceOf,
  intersectionOf,
  UNKNOWN,
  variableOf,
  withParameterType,
} from "../../../types/create";
import { substitute, substituteFunction } from "../../../types/substitute";
import {
  type ClassInfo,
  type InstanceType,
  isDynamic,
  returnTypeOf,
  type Type,
  type TypeVariable,
} from "../../../types/type";
import { positionalArguments } from "../../declarations/call-syntax";
import { type ClassMember, findMember, memberType, ownMember } from "../../declarations/class-members";
import {
  asAncestor,
  baseArguments,
  classInfoOf,
  defaultInstance,
  headerScope,
  isSubclassOf,
  selfVariable,
  shapeOf,
  typeParametersOf,
} from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { innerScopeOf } from "../../engine/reads";
import { memberOf } from "../../members/members";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import { holding, importedClass, importedMeaning } from "../imported";
import { djangoInstance, isDjangoClass, isModel } from "./classes";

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
      bases.some((base) =>
        classesBehind(checker, headerScope(cls), base).some((each) => modelVariable(checker, each)),
      ));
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

/** The classes in `Rows`, `Manager.from_queryset(Rows)`, or a variable that holds the latter. */
function classesBehind(checker: Checker, scope: Scope, node: ast.Expression): ClassInfo[] {
  const meaning = meaningOf(checker, scope, node.kind === "Subscript" ? node.value : node);
  if (meaning.kind === "class") return [meaning.cls];
  const [binding] = meaning.kind === "variable" ? meaning.symbol.bindings : [];
  const [call, home] = binding?.kind === "variable" ? [binding.value, binding.scope] : [node, scope];
  if (call?.kind !== "Call" || call.callee.kind !== "Attribute" || call.callee.name.text !== "from_queryset") return [];
  const parts = [call.callee.value, ...positionalArguments(call.args).slice(0, 1)].map((part) =>
    meaningOf(checker, home, part),
  );
  const classes = parts.flatMap((part) => (part.kind === "class" ? [part.cls] : []));
  return classes.length === parts.length ? classes : [];
}

/** For `Manager()`, `Rows.as_manager()` and `Manager.from_queryset(Rows)()` in a model's body, in terms of `Self`. */
export function managerType(checker: Checker, cls: ClassInfo, { scope, value }: VariableBinding): Type | undefined {
  if (value?.kind !== "Call") return undefined;
  const { callee } = value;
  const isFromRows = callee.kind === "Attribute" && callee.name.text === "as_manager";
  const classes = classesBehind(checker, scope, isFromRows ? callee.value : callee);
  if (!classes[0] || !isSubclassOf(checker, classes[0], isFromRows ? QUERY_SET : BASE_MANAGER)) return undefined;
  const self = selfVariable(checker, cls);
  const plain = isFromRows ? [djangoInstance(checker, scope, "db.models.manager.Manager", self)] : [];
  // The last part has the first say, and the query set's methods keep its own class through a chain.
  return intersectionOf([...plain, ...classes.map((each) => holding(checker, each, self))]);
}

/** The names of the managers that a model declares or inherits, the default first. */
export function managerNames(checker: Checker, model: ClassInfo): string[] {
  return shapeOf(checker, model).mro.flatMap(({ cls }) =>
    [...(isModel(checker, cls) ? (cls.bodyScope?.symbols.values() ?? []) : [])]
      .filter(({ bindings: [binding] }) => binding?.kind === "variable" && managerType(checker, cls, binding))
      .map(({ name }) => name),
  );
}

/** In terms of `row`, which is the model's instance or its `Self`. */
export function defaultManagerOf(checker: Checker, model: ClassInfo, row: Type): Type {
  const [name = "objects"] = managerNames(checker, model);
  const member = findMember(checker, model, name);
  if (!member?.symbol && shapeOf(checker, model).hasUnknownBase) return UNKNOWN;
  if (!member?.symbol) return djangoInstance(checker, model.outerScope, "db.models.manager.Manager", row);
  return member.synthesized ? substitute(member.synthesized, () => row) : UNKNOWN;
}

const CLASS_MADE = defineQuery(
  (checker, maker: FunctionBinding): ClassInfo | undefined => {
    const bindings = [...innerScopeOf(checker, maker).symbols.values()].flatMap((symbol) => symbol.bindings);
    const binding = bindings.find((each) => each.kind === "class");
    return binding && classInfoOf(checker, binding.scope, binding.node);
  },
  () => undefined,
);

export function relatedManagerClass(checker: Checker, scope: Scope, kind: keyof typeof RELATED): ClassInfo | undefined {
  const maker = importedMeaning(checker, scope, 0, RELATED[kind].slice(0, RELATED[kind].lastIndexOf(".")));
  return maker?.kind === "function" ? checker.ask(CLASS_MADE, maker.binding.scope, maker.binding) : undefined;
}

/** The manager of a relation derives from the default manager of the model that it holds. */
export function relatedManagerOf(
  checker: Checker,
  scope: Scope,
  kind: keyof typeof RELATED,
  target: ClassInfo | undefined,
): Type {
  const cls = relatedManagerClass(checker, scope, kind);
  if (!cls) return UNKNOWN;
  const row = target ? defaultInstance(checker, target) : UNKNOWN;
  const related = holding(checker, cls, row);
  const own = target && defaultManagerOf(checker, target, row);
  if (!own || (own.kind === "instance" && own.cls.fullName === MANAGER)) return related;
  return isDynamic(own) ? own : intersectionOf([related, own]);
}

/** What a manager or a query set holds. */
export function rowIn(checker: Checker, source: Type): Type | undefined {
  if (source.kind === "intersection") return source.parts.map((part) => rowIn(checker, part)).find(Boolean);
  const view = source.kind === "instance" || source.kind === "variable" ? runtimeInstance(checker, source) : undefined;
  const root = view && shapeOf(checker, view.cls).mro.find(({ cls }) => ROOTS.has(cls.fullName));
  return view && root && asAncestor(checker, view, root.cls)?.args[0];
}

/** What `all()` gives on a manager or a query set. */
export function allRowsOf(checker: Checker, source: Type): Type {
  const all = rowIn(checker, source) && memberOf(checker, source, "all")?.type;
  return all?.kind === "function" ? returnTypeOf(all) : UNKNOWN;
}

/** The query set that Django's own `get_queryset` makes for a manager: that of `from_queryset`, or a plain one. */
export function initialRowsOf(checker: Checker, manager: InstanceType): Type {
  const { mro } = shapeOf(checker, manager.cls);
  const own = mro.find(({ cls }) => isSubclassOf(checker, cls, QUERY_SET) && !isSubclassOf(checker, cls, BASE_MANAGER));
  const cls = own?.cls ?? importedClass(checker, manager.cls.outerScope, QUERY_SET);
  const isChosenOtherwise = mro.some(
    (each) => !isDjangoClass(each.cls) && each.cls.bodyScope?.symbols.has("_queryset_class"),
  );
  return cls && !isChosenOtherwise ? holding(checker, cls, rowIn(checker, manager) ?? UNKNOWN) : UNKNOWN;
}

/** The query set that a manager's methods start from: whatever its `get_queryset` gives. */
export function rowsOf(checker: Checker, manager: InstanceType): Type {
  const method = memberOf(checker, manager, "get_queryset")?.type;
  const rows = method?.kind === "function" ? returnTypeOf(method) : UNKNOWN;
  if (rows.kind !== "instance" || !rowIn(checker, rows)) return UNKNOWN;
  return rows.args.every(isDynamic) ? holding(checker, rows.cls, rowIn(checker, manager) ?? UNKNOWN) : rows;
}

/** `values()` and its kin keep a query set's own class, where that can hold other rows than its model's. */
function rowsHolding(checker: Checker, source: InstanceType, row: Type): Type {
  const rows = isSubclassOf(checker, source.cls, BASE_MANAGER) ? rowsOf(checker, source) : source;
  return rows.kind === "instance" && modelVariable(checker, rows.cls)
    ? holding(checker, rows.cls, row)
    : djangoInstance(checker, source.cls.outerScope, "db.models.query.QuerySet", row);
}

export function dictRowsOf(checker: Checker, source: InstanceType): Type {
  return rowsHolding(checker, source, checker.standard.instance("dict", [checker.standard.str, ANY]));
}

export function plainRowsOf(checker: Checker, source: InstanceType): Type {
  return rowsHolding(checker, source, ANY);
}

/** `Manager` copies the public methods of `QuerySet` at run time. */
function isCopied(name: string): boolean {
  return !name.startsWith("_") && !["all", "delete", "adelete", "as_manager", "resolve_expression"].includes(name);
}

function copiedMember(checker: Checker, manager: ClassInfo, name: string): ClassMember | undefined {
  const querySet = importedClass(checker, manager.outerScope, QUERY_SET);
  const source = querySet && isCopied(name) ? ownMember(checker, querySet, name) : undefined;
  const method = source?.storage === "class" ? memberType(checker, source) : undefined;
  const all = method && findMember(checker, manager, "all");
  const start = all && memberType(checker, all);
  if (!source || method?.kind !== "function" || start?.kind !== "function") return undefined;
  const [row = UNKNOWN] = typeParametersOf(checker, manager);
  const { parameters, returns } = substituteFunction(method, ({ declaration }) =>
    declaration.variety === "self" ? returnTypeOf(start) : declaration.valueFor ? undefined : row,
  );
  const self = selfVariable(checker, manager);
  const type = changeFunction(method, {
    parameters: parameters.map((each, i) => (i === 0 ? withParameterType(each, self) : each)),
    returns,
  });
  return { ...source, owner: manager, synthesized: type };
}

export const DJANGO_MANAGERS: Library = {
  typeParameter: modelVariable,
  bases(checker, cls, written) {
    const model = modelVariable(checker, cls);
    if (!model) return undefined;
    if (isRoot(checker, cls) && written.some(isDynamic)) {
      const base = cls.fullName === MANAGER ? "BaseManager" : "Manager";
      return [djangoInstance(checker, cls.outerScope, `db.models.manager.${base}`, model)];
    }
    // A manager that `from_queryset` makes has the query set's methods, as if it derived from it too.
    const made = baseArguments(cls).map(({ value }) => classesBehind(checker, headerScope(cls), value));
    return written
      .flatMap((base, i) =>
        isDynamic(base) && made[i]?.length ? made[i].map((each) => defaultInstance(checker, each)) : [base],
      )
      .map((base) =>
        base.kind === "instance" && modelVariable(checker, base.cls) ? instanceOf(base.cls, [model]) : base,
      );
  },
  member: (checker, cls, name, written) =>
    cls.fullName === MANAGER && !written && isRoot(checker, cls) ? copiedMember(checker, cls, name) : undefined,
  memberNames(checker, cls) {
    const querySet = cls.fullName === MANAGER ? importedClass(checker, cls.outerScope, QUERY_SET) : undefined;
    return [...(querySet?.bodyScope?.symbols.keys() ?? [])].filter((name) => ownMember(checker, cls, name));
  },
};
