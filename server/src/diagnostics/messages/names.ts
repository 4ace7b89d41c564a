/** Names, imports, and the file as a whole. */
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { printType } from "../../types/print";
import type { ModuleType, Type } from "../../types/type";
import { code, error, information, warning } from "../wording";

interface Deprecation {
  name: string;
  message: string;
}

function deprecationWords({ name, message }: Deprecation): string {
  return `${code(name)} is deprecated${message && `\n${message}`}`;
}

export const NAME_MESSAGES = {
  syntax: error("syntax", ({ message }: { message: string }) => message),
  tooComplex: error("too-complex", ({ message }: { message: string }) => message),
  internalError: error(
    "internal-error",
    (d: { error: unknown }) =>
      `Taipan failed while checking this code, and has left it unchecked\n${d.error instanceof Error ? (d.error.stack ?? d.error.message).split("\n").slice(0, 4).join("\n") : String(d.error)}`,
  ),
  undefinedName: error("name-defined", (d: { node: ast.Name; scope: Scope }) => `${code(d.node.text)} is not defined`),
  unboundName: error("used-before-def", (d: { symbol: NameSymbol }) => `${code(d.symbol.name)} has no value here`),
  possiblyUnbound: warning(
    "possibly-undefined",
    (d: { symbol: NameSymbol }) => `${code(d.symbol.name)} may have no value here`,
  ),
  unboundNonlocal: error(
    "name-defined",
    (d: { name: string }) => `No enclosing function has a variable ${code(d.name)}`,
  ),
  unresolvedImport: error(
    "import-not-found",
    (d: { module: string; node: ast.ModuleName }) => `Cannot find the module ${code(d.module)}`,
  ),
  uninstalledImport: warning(
    "import-not-installed",
    (d: { module: string }) => `${code(d.module)} is not installed, so its types come from stubs alone`,
  ),
  missingImportedName: error(
    "attr-defined",
    (d: { module: ModuleType; node: ast.ImportedName }) =>
      `${d.module.module.name ? `The module ${code(d.module.module.name)}` : "This folder"} has no name ${code(d.node.name.text)}`,
  ),
  deprecated: warning("deprecated", deprecationWords),
  // It still works on every version that has it, and code often has to support versions that lack its replacement.
  deprecatedInStandardLibrary: information("deprecated", deprecationWords),
  revealedType: information("reveal-type", (d: { type: Type }) => `The type is ${code(printType(d.type))}`),
  revealedLocals: information("reveal-type", (d: { locals: readonly { name: string; type: Type }[] }) =>
    d.locals.length === 0
      ? "There are no local variables"
      : ["The local variables are", ...d.locals.map(({ name, type }) => `${name}: ${printType(type)}`)].join("\n"),
  ),
  assertTypeFailed: error(
    "assert-type",
    (d: { actual: Type; asserted: Type }) =>
      `The type is ${code(printType(d.actual))}, not ${code(printType(d.asserted))}`,
  ),
};
