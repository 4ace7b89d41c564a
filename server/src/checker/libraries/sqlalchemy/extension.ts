/** Flask-SQLAlchemy's `db`: a namespace for all of SQLAlchemy, with a declarative base of its own. */
import type { NameSymbol, Scope, VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo, Type } from "../../../types/type";
import { keywordArgument } from "../../declarations/call-syntax";
import { type ClassMember, synthesizedMember } from "../../declarations/class-members";
import { classObject, classOfCall, shapeOf } from "../../declarations/classes";
import { exportedNames, moduleMember, moduleType } from "../../declarations/imports";
import { type Meaning, meaningOf, meaningOfSymbol } from "../../declarations/meanings";
import { symbolType } from "../../declarations/symbols";
import type { Checker } from "../../engine/checker";
import type { ModuleLocation } from "../../engine/host";
import { loadModule } from "../../engine/reads";
import { holding, importedClass } from "../imported";
import type { Library } from "../library";
import { assignedIn, EXTENSION_MODEL, variableGiven } from "./bases";

const EXTENSIONS = ["flask_sqlalchemy.extension.SQLAlchemy", "flask_sqlalchemy.SQLAlchemy"];
const MODEL = "flask_sqlalchemy.model.Model";

/** The extension wraps these only to pass on its query class, and its wrappers lose their types. */
const WRAPPED = ["relationship", "dynamic_loader"];

/** What the extension holds itself, under a name that SQLAlchemy has too. */
const OWN = ["Query", "Table", "session", "engine"];

function isExtension({ fullName }: ClassInfo): boolean {
  return EXTENSIONS.includes(fullName);
}

function sourceModules(checker: Checker, scope: Scope): ModuleLocation[] {
  const file = checker.fileOf(scope);
  return [["sqlalchemy"], ["sqlalchemy", "orm"]].flatMap((parts) => checker.host.resolveImport(file, 0, parts) ?? []);
}

function borrowed(checker: Checker, scope: Scope, name: string): NameSymbol | ModuleLocation | undefined {
  if (name.startsWith("_") || OWN.includes(name)) return undefined;
  for (const location of sourceModules(checker, scope)) {
    const target = moduleMember(checker, location, name === "relation" ? "relationship" : name);
    if (target.kind === "symbol") return target.symbol;
    if (target.kind === "module") return target.location;
  }
  return undefined;
}

function borrowedMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  const found = borrowed(checker, cls.outerScope, name);
  if (!found) return undefined;
  if (!("bindings" in found)) return synthesizedMember(cls, name, moduleType(checker, found), { storage: "instance" });
  const meaning = meaningOfSymbol(checker, found);
  const origin =
    meaning.kind === "function"
      ? { scope: meaning.binding.scope, node: meaning.binding.node.name }
      : meaning.kind === "class" && meaning.cls.node.kind === "ClassDef"
        ? { scope: meaning.cls.outerScope, node: meaning.cls.node.name }
        : undefined;
  return synthesizedMember(cls, name, symbolType(checker, found), { storage: "instance", origin });
}

interface Creation {
  readonly binding: VariableBinding;
  readonly call: ast.Call;
  readonly cls: ClassInfo;
}

/** The `db = SQLAlchemy(…)` that binds a variable. */
function creationOf(checker: Checker, { bindings }: NameSymbol): Creation | undefined {
  for (const binding of bindings) {
    if (binding.kind !== "variable" || binding.value?.kind !== "Call" || binding.scope.kind !== "module") continue;
    const meaning = meaningOf(checker, binding.scope, binding.value.callee);
    const cls = meaning.kind === "class" && !meaning.cls.known ? meaning.cls : undefined;
    if (cls && shapeOf(checker, cls).mro.some((each) => isExtension(each.cls)))
      return { binding, call: binding.value, cls };
  }
  return undefined;
}

function extensionMeaning(checker: Checker, variable: NameSymbol, name: string): Meaning | undefined {
  const creation = creationOf(checker, variable);
  if (!creation) return undefined;
  const { binding, call, cls } = creation;
  const writers = shapeOf(checker, cls).mro.map((each) => each.cls);
  const defines = (method: RegExp): boolean =>
    writers.some(
      (each) => !isExtension(each) && [...(each.bodyScope?.symbols.keys() ?? [])].some((key) => method.test(key)),
    );
  // A subclass that makes the base in its own way may give it anything.
  if (name === "Model")
    return defines(/^(Model|_?make_declarative_base)$/)
      ? undefined
      : { kind: "class", cls: classOfCall(checker, binding.scope, call, name, EXTENSION_MODEL) };
  const found = borrowed(checker, binding.scope, name);
  return found && ("bindings" in found ? meaningOfSymbol(checker, found) : { kind: "module", location: found });
}

/** The type of `Model.query`: the nearest `query_class`, of the model or of the extension, holding `row`. */
export function modelQuery(checker: Checker, model: ClassInfo, row: Type): Type | undefined {
  const ancestors = shapeOf(checker, model).mro.map(({ cls }) => cls);
  if (!ancestors.some(({ factory, fullName }) => factory === EXTENSION_MODEL || fullName === MODEL)) return undefined;
  for (const cls of ancestors) {
    if (cls.fullName.startsWith("flask_sqlalchemy.")) continue;
    if (cls.bodyScope?.symbols.has("query")) return undefined;
    const given = cls.bodyScope ? assignedIn(cls, "query_class") : keywordArgument(cls.node.args, "query_class");
    const meaning = given && meaningOf(checker, cls.bodyScope ?? cls.outerScope, given);
    if (meaning) return meaning.kind === "class" ? holding(checker, meaning.cls, row) : undefined;
  }
  const standard = extensionQuery(checker, model.outerScope);
  return standard && holding(checker, standard, row);
}

export function extensionQuery(checker: Checker, scope: Scope): ClassInfo | undefined {
  return (
    importedClass(checker, scope, "flask_sqlalchemy.query.Query") ??
    importedClass(checker, scope, "flask_sqlalchemy.BaseQuery")
  );
}

/** The base that `SQLAlchemy(…)` makes, given that call. */
export function extensionModelOf(checker: Checker, scope: Scope, call: ast.Call): ClassInfo | undefined {
  const variable = variableGiven(scope, call);
  const meaning = variable && extensionMeaning(checker, variable, "Model");
  return meaning?.kind === "class" ? meaning.cls : undefined;
}

export const FLASK_SQLALCHEMY: Library = {
  member: (checker, cls, name, written) =>
    isExtension(cls) && (!written || WRAPPED.includes(name)) ? borrowedMember(checker, cls, name) : undefined,
  memberNames: (checker, cls) =>
    (isExtension(cls) ? sourceModules(checker, cls.outerScope) : [])
      .flatMap((location) => loadModule(checker, location) ?? [])
      .flatMap((file) => [...exportedNames(checker, file).keys()])
      .filter((name) => !name.startsWith("_")),
  isClosed: (_checker, cls) => isExtension(cls),
  memberMeaning: extensionMeaning,
  attributeRead({ checker, scope }, node) {
    const meaning = node.name.text === "Model" ? meaningOf(checker, scope, node) : undefined;
    return meaning?.kind === "class" && meaning.cls.factory === EXTENSION_MODEL
      ? classObject(checker, meaning.cls)
      : undefined;
  },
};
