/**
 * django-stubs is written for its mypy plugin, and without that it knows less than Django's source and the overlays do.
 * So the source is read even when the stubs are installed, and they supplement it.
 */
import type { FunctionBinding, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { eraseVariables } from "../../../types/substitute";
import type { ClassInfo, Type } from "../../../types/type";
import { withoutNone } from "../../../types/union";
import { subscriptArguments } from "../../declarations/call-syntax";
import { typeOfAnnotation } from "../../declarations/annotations";
import { defaultInstance, shapeOf, typeParametersOf } from "../../declarations/classes";
import { exportedSymbol } from "../../declarations/imports";
import { meaningOfSymbol } from "../../declarations/meanings";
import { declaredSignature, declaredReturnType } from "../../declarations/signatures";
import { scopeOf } from "../../../scopes/binder";
import type { Checker } from "../../engine/checker";
import type { ModuleLocation, SourceFile } from "../../engine/host";
import { loadModule } from "../../engine/reads";
import type { Library } from "../library";
import { holding, importedClass } from "../imported";
import { isFrameworkClass } from "./classes";
import { relatedManagerClass } from "./managers";

/** The classes that only the stubs have, where each stands for one that is there at run time. */
const STAND_INS = new Map<string, (checker: Checker, scope: Scope) => ClassInfo | undefined>([
  ["_StrPromise", ({ standard }) => standard.str.cls],
  ["_ImmutableQueryDict", (checker, scope) => importedClass(checker, scope, "django.http.QueryDict")],
  ["RelatedManager", (checker, scope) => relatedManagerClass(checker, scope, "reverse")],
  ["ManyRelatedManager", (checker, scope) => relatedManagerClass(checker, scope, "many")],
]);

function supplementedModule(checker: Checker, file: SourceFile): ModuleLocation | undefined {
  const parts = file.moduleName.split(".");
  const isOfFramework = file.origin === "library" && (parts[0] === "django" || parts[0] === "rest_framework");
  return isOfFramework ? checker.host.resolveImport(file, 0, parts) : undefined;
}

/** A class of the stubs is the class of that name in the source. */
function sameClass(checker: Checker, scope: Scope, { name }: ast.ClassDef): ClassInfo | undefined {
  const stub = checker.fileOf(scope);
  const location = stub.isStub && scope.kind === "module" ? supplementedModule(checker, stub) : undefined;
  const source = location?.supplement?.() === stub ? loadModule(checker, location) : undefined;
  if (!source) return undefined;
  const symbol = exportedSymbol(checker, source, name.text);
  const meaning = symbol?.bindings.every(({ kind }) => kind === "class") ? meaningOfSymbol(checker, symbol) : undefined;
  return meaning?.kind === "class" ? meaning.cls : STAND_INS.get(name.text)?.(checker, scope);
}

/** What the stubs say that a function gives, for when its source does not show. */
function resultInStubs(checker: Checker, { scope, symbol }: FunctionBinding): Type | undefined {
  const file = checker.fileOf(scope);
  const stub = file.isStub ? undefined : supplementedModule(checker, file)?.supplement?.();
  const outer =
    stub && exportedSymbol(checker, stub, scope.node.kind === "ClassDef" ? scope.node.name.text : symbol.name);
  const [first] = outer?.bindings ?? [];
  const inStub =
    scope.kind === "module"
      ? outer
      : first?.kind === "class"
        ? scopeOf(first.node, first.scope).symbols.get(symbol.name)
        : undefined;
  const [binding, overload] = inStub?.bindings ?? [];
  const declared =
    binding?.kind === "function" && !overload ? declaredReturnType(declaredSignature(checker, binding)) : undefined;
  // Which arm of a union a call gives is what the plugin would say, or what the caller knows.
  const result = declared && withoutNone(eraseVariables(declared));
  return result?.kind === "instance" && result.cls.known !== "object" && !isFrameworkClass(result.cls)
    ? result
    : undefined;
}

export const DJANGO_STUBS: Library = {
  sameClass,
  // The stubs make many classes generic, and projects subscript them whether or not they have the stubs installed.
  appliedClass(context, cls, node) {
    const { checker } = context;
    const [parameter] = typeParametersOf(checker, cls);
    const isOwnGeneric =
      parameter !== undefined && parameter.declaration.node.kind !== "ClassDef" && !isFrameworkClass(cls);
    if (isOwnGeneric || !shapeOf(checker, cls).mro.some((each) => isFrameworkClass(each.cls))) return undefined;
    const types = subscriptArguments(node).map((argument) => typeOfAnnotation(context, argument));
    // `QuerySet[Model, Row]` holds rows and `MultiValueDict[Key, Value]` values. Elsewhere the first says most.
    const held = cls.name.endsWith("Manager") ? types[0] : types.at(-1);
    return held ? holding(checker, cls, held) : defaultInstance(checker, cls);
  },
  unknownReturnType: resultInStubs,
};
