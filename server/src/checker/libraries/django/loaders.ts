/** Functions that import by name: Django's `import_string`, and the class loaders of Oscar and Machina. */
import type * as ast from "../../../syntax/tree";
import { tupleOf, UNKNOWN } from "../../../types/create";
import type { ClassInfo, FunctionType, Type } from "../../../types/type";
import { positionalArguments } from "../../declarations/call-syntax";
import { classInfoOf, classObject } from "../../declarations/classes";
import { moduleType } from "../../declarations/imports";
import type { Body } from "../../engine/body";
import { memberOf } from "../../members/members";
import type { Library } from "../library";
import { MODELS, projectEntries } from "./index-kinds";

const IMPORT_STRING = "django.utils.module_loading.import_string";
/** Each looks in the project's own version of an app first, and then in the library's `apps` package. */
const CLASS_LOADER = /^(oscar|machina)\.core\.loading\.get_class(es)?$/;

function importedValue({ checker, file }: Body, path: string): Type | undefined {
  const parts = path.split(".");
  const location = parts.length > 1 ? checker.host.resolveImport(file, 0, parts.slice(0, -1)) : undefined;
  return location && memberOf(checker, moduleType(checker, location), parts.at(-1) ?? "")?.type;
}

/** The project's classes that take the place of the library's. Such a class derives from the one that it replaces. */
function replacements({ checker, scope }: Body, library: string, module: string, name: string): ClassInfo[] {
  const isReplacing = (moduleName: string): boolean =>
    `.${moduleName}`.endsWith(`.${module}`) && !moduleName.startsWith(`${library}.`);
  return projectEntries(checker, MODELS, name.toLowerCase(), scope)
    .filter((entry) => entry.node.name.text === name && isReplacing(checker.fileOf(entry.scope).moduleName))
    .map((entry) => classInfoOf(checker, entry.scope, entry.node));
}

function loadedClass(body: Body, library: string, module: string, name: ast.Expression): Type {
  if (name.kind !== "String") return UNKNOWN;
  const [own, other] = replacements(body, library, module, name.value);
  if (own) return other ? UNKNOWN : classObject(body.checker, own);
  return importedValue(body, `${library}.apps.${module}.${name.value}`) ?? UNKNOWN;
}

function isLoader({ definition }: FunctionType): boolean {
  return definition !== undefined && (definition.fullName === IMPORT_STRING || CLASS_LOADER.test(definition.fullName));
}

export const DJANGO_LOADERS: Library = {
  refines: isLoader,
  call(body, node, callee) {
    if (callee.kind !== "function" || !isLoader(callee)) return undefined;
    const [path, names, ...others] = positionalArguments(node.args);
    if (path?.kind !== "String" || others.length > 0 || node.args.some(({ name }) => name)) return undefined;
    const [, library] = CLASS_LOADER.exec(callee.definition?.fullName ?? "") ?? [];
    if (!library || !names) return library || names ? undefined : importedValue(body, path.value);
    return names.kind === "List" || names.kind === "Tuple"
      ? tupleOf(names.elements.map((name) => loadedClass(body, library, path.value, name)))
      : loadedClass(body, library, path.value, names);
  },
};
