/** The declarative bases that a call or a decorator makes, and which classes are models. */
import type { NameSymbol, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { booleanValue, keywordArgument } from "../../declarations/call-syntax";
import { baseType, classFromCall, classObject, shapeOf } from "../../declarations/classes";
import { decoratorName } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { lastNameOf } from "../../project-index/kinds";
import { elementsOf } from "../constants";
import { importedInstance } from "../imported";
import type { ClassFactory, Library } from "../library";

const MAKERS = ["sqlalchemy.orm.decl_api.declarative_base", "sqlalchemy.ext.declarative.declarative_base"];
const DECORATORS = ["sqlalchemy.orm.decl_api.as_declarative", "sqlalchemy.ext.declarative.as_declarative"];
const ROOTS = ["DeclarativeBase", "DeclarativeBaseNoMeta"].map((name) => `sqlalchemy.orm.decl_api.${name}`);

/** Stands as the factory of `db.Model`, which is made from the call of `SQLAlchemy(…)`. */
export const EXTENSION_MODEL = "flask_sqlalchemy.SQLAlchemy.Model";

/** Before version 2 no class describes a declarative base, so its models may have any attribute. */
function rootBase(checker: Checker, scope: Scope): Type {
  return importedInstance(checker, scope, "sqlalchemy.orm.DeclarativeBase");
}

function givenBases(checker: Checker, cls: ClassInfo, { args }: ast.Call, keyword: string): Type[] {
  const given = keywordArgument(args, keyword);
  const bases = (elementsOf(given) ?? (given ? [given] : [])).map((node) => baseType(checker, cls, node));
  return args.some(({ star }) => star === "**") ? [...bases, UNKNOWN] : bases;
}

export function variableGiven(scope: Scope, call: ast.Call): NameSymbol | undefined {
  return [...scope.symbols.values()].find(({ bindings }) =>
    bindings.some((binding) => binding.kind === "variable" && binding.value === call),
  );
}

export const DECLARATIVE_BASE_FACTORY: ClassFactory = {
  callees: MAKERS,
  accepts: () => true,
  nameOf: (scope, call) => variableGiven(scope, call)?.name ?? "Base",
  bases: (checker, cls, call) => [...givenBases(checker, cls, call, "cls"), rootBase(checker, cls.outerScope)],
};

export const EXTENSION_MODEL_FACTORY: ClassFactory = {
  callees: [EXTENSION_MODEL],
  accepts: () => true,
  bases: (checker, cls, call) => [
    ...givenBases(checker, cls, call, "model_class"),
    importedInstance(checker, cls.outerScope, "flask_sqlalchemy.extension._FSAModel"),
    rootBase(checker, cls.outerScope),
  ],
};

/** Whether the class is the result of `declarative_base()`, or is `db.Model`. */
export function isMadeBase({ factory }: ClassInfo): boolean {
  return factory !== undefined && (factory === EXTENSION_MODEL || MAKERS.includes(factory));
}

function isDecoratedAsModel(checker: Checker, { node, outerScope, bodyScope }: ClassInfo): boolean {
  const hasTable = ["__tablename__", "__table__"].some((name) => bodyScope?.symbols.has(name));
  return (
    node.kind === "ClassDef" &&
    node.decorators.some((decorator) =>
      decorator.kind === "Call"
        ? lastNameOf(decorator.callee) === "as_declarative" &&
          DECORATORS.includes(decoratorName(checker, outerScope, decorator))
        : hasTable && lastNameOf(decorator) === "mapped",
    )
  );
}

/** A SQLModel class is mapped only if it, or an ancestor, says `table=True`. */
export function isSqlModelTable(checker: Checker, cls: ClassInfo): boolean {
  const { mro } = shapeOf(checker, cls);
  return (
    mro.some((each) => booleanValue(keywordArgument(each.cls.node.args, "table")) === true) &&
    mro.some((each) => each.cls.fullName === "sqlmodel.main.SQLModel")
  );
}

const IS_MODEL = defineQuery(
  (checker, cls: ClassInfo) =>
    shapeOf(checker, cls).mro.some((each) => isMadeBase(each.cls) || ROOTS.includes(each.cls.fullName)) ||
    isSqlModelTable(checker, cls),
  () => false,
);

/** Whether the class is a declarative base or derives from one. */
export function isModel(checker: Checker, cls: ClassInfo): boolean {
  return cls.known === "" && checker.ask(IS_MODEL, cls.outerScope, cls);
}

/** What the class's own body last assigns to a name. */
export function assignedIn({ bodyScope }: ClassInfo, name: string): ast.Expression | undefined {
  const binding = bodyScope?.symbols.get(name)?.bindings.at(-1);
  return binding?.kind === "variable" ? binding.value : undefined;
}

function isMaker(callee: Type): boolean {
  return callee.kind === "function" && MAKERS.includes(callee.definition?.fullName ?? "");
}

export const DECLARATIVE_BASES: Library = {
  bases: (checker, cls, written) =>
    isDecoratedAsModel(checker, cls)
      ? [
          ...written.filter((base) => base.kind !== "instance" || base.cls.known !== "object"),
          rootBase(checker, cls.outerScope),
        ]
      : undefined,
  refines: isMaker,
  call({ checker, scope }, node, callee) {
    const cls = isMaker(callee) ? classFromCall(checker, scope, node) : undefined;
    return cls && classObject(checker, cls);
  },
};
