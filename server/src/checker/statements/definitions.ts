/** The statements that bind a name to a function, a class, an alias or something imported. */
import { lookupName } from "../../scopes/lookup";
import type { Binding } from "../../scopes/scope";
import { isTypeCheckingFlag } from "../../scopes/static-conditions";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { UNKNOWN } from "../../types/create";
import { eraseVariables } from "../../types/substitute";
import { hasVariables, type Type } from "../../types/type";
import { expandAliases } from "../../types/union";
import { aliasFromStatement } from "../declarations/aliases";
import { isEllipsis } from "../declarations/call-syntax";
import { classInfoOf } from "../declarations/classes";
import { applyDecorators } from "../declarations/functions";
import { importTarget, moduleType, resolveModule } from "../declarations/imports";
import { definitionOf, readSignature, signatureContext } from "../declarations/signatures";
import { bindingType, declaredType } from "../declarations/symbols";
import { type Body, locationIn, report } from "../engine/body";
import type { SourceFile } from "../engine/host";
import { checkDeprecatedValue } from "../expressions/deprecation";
import { infer, peek } from "../expressions/infer";
import { memberOf } from "../members/members";
import { runRules } from "../rules/registry";
import { fitValue } from "./assignments";

function bindingOf(body: Body, name: ast.Identifier, node: ast.Node): Binding | undefined {
  return lookupName(body.scope, name.text)?.bindings.find((binding) => binding.node === node);
}

function bind(body: Body, name: ast.Identifier, binding: Binding): Type {
  const { checker, flow, trace } = body;
  const found = bindingType(checker, binding);
  const type = expandAliases(
    found.kind === "never" || found.kind === "unknown" ? (declaredType(checker, binding.symbol) ?? UNKNOWN) : found,
  );
  trace?.types.set(name, type);
  flow.assign(flow.root(binding.symbol), type, undefined);
  return type;
}

export function runFunctionDef(body: Body, node: ast.FunctionDef): void {
  const { checker } = body;
  const binding = bindingOf(body, node.name, node);
  if (binding?.kind !== "function") return;
  body.trace?.onDefinition?.(body, node);
  if (body.findings) {
    for (const decorator of node.decorators) infer(body, decorator);
    const { isUnchecked, wrappers } = definitionOf(checker, binding);
    const signature = readSignature({ ...signatureContext(checker, binding), body }, binding);
    for (const parameter of node.parameters)
      checkDefault(body, parameter, signature.parameters.find((candidate) => candidate.node === parameter)?.type);
    if (wrappers.length > 0) applyDecorators(body, binding, (decorator) => peek(body, decorator));
    runRules(body, "function", binding);
    if (!isUnchecked) body.nested.add(node);
  }
  bind(body, node.name, binding);
}

function checkDefault(body: Body, parameter: ast.Parameter, declared: Type | undefined): void {
  const { defaultValue, annotation, name } = parameter;
  if (declared) body.trace?.types.set(name, declared);
  if (!defaultValue) return;
  // A default may be what solves the function's own type variables.
  const wanted =
    annotation && declared && !isEllipsis(defaultValue)
      ? hasVariables(declared)
        ? eraseVariables(declared)
        : declared
      : undefined;
  const { mismatch } = fitValue(body, defaultValue, wanted);
  if (mismatch && annotation)
    report(body, "wrongDefault", defaultValue, {
      ...mismatch,
      parameter,
      declared: locationIn(body.checker, body.scope, annotation),
    });
}

export function runClassDef(body: Body, node: ast.ClassDef): void {
  const binding = bindingOf(body, node.name, node);
  if (!binding) return;

  if (body.findings) {
    for (const decorator of node.decorators) infer(body, decorator);
    runRules(body, "class", classInfoOf(body.checker, body.scope, node), node);
    body.nested.add(node);
  }
  bind(body, node.name, binding);
}

export function runTypeAlias(body: Body, node: ast.TypeAlias): void {
  const binding = bindingOf(body, node.name, node);
  if (binding?.kind !== "typeAlias") return;
  if (body.findings) runRules(body, "alias", aliasFromStatement(body.checker, binding));
  bind(body, node.name, binding);
}

function checkModule(body: Body, name: ast.ModuleName): void {
  const { checker, scope, trace } = body;
  name.parts.forEach((part, i) => {
    const location = trace && resolveModule(checker, scope, name, i + 1);
    if (location) trace.types.set(part, moduleType(checker, location));
  });
  const isHalfTyped = name.parts.some((part) => !part.text) || (name.parts.length === 0 && name.level === 0);
  if (!body.findings || body.optionalImports > 0 || isHalfTyped) return;
  const parts = name.parts.map((part) => part.text);
  const module = ".".repeat(name.level) + parts.join(".");
  const file = checker.fileOf(scope);
  if (!resolveModule(checker, scope, name)) report(body, "unresolvedImport", name, { module, node: name });
  else if (name.level === 0 && checker.host.isUninstalled(file, parts) && !isForCheckersOnly(file, name.start))
    report(body, "uninstalledImport", name, { module });
}

function isForCheckersOnly({ isStub, scope }: SourceFile, offset: number): boolean {
  return isStub || pathTo(scope.node, offset).some((node) => node.kind === "IfBranch" && isTypeCheckingFlag(node.test));
}

export function runImport(body: Body, { modules }: ast.Import): void {
  for (const node of modules) {
    const name = node.alias ?? node.module.parts[0];
    const binding = name && bindingOf(body, name, node);
    if (name && binding) bind(body, name, binding);
    checkModule(body, node.module);
  }
}

export function runImportFrom(body: Body, statement: ast.ImportFrom): void {
  const { checker } = body;
  checkModule(body, statement.module);
  for (const node of statement.names) {
    const binding = bindingOf(body, node.alias ?? node.name, node);
    if (binding?.kind !== "importFrom") continue;
    const type = bind(body, node.alias ?? node.name, binding);
    if (!body.findings) continue;
    body.trace?.types.set(node.name, type);
    // A package has to go on exporting what it has deprecated.
    if (!body.file.isPackage) checkDeprecatedValue(body, node.name, type, undefined);
    const target = type.kind === "unknown" && body.optionalImports === 0 ? importTarget(checker, binding) : undefined;
    const module = target?.kind === "missing" ? moduleType(checker, target.location) : undefined;
    if (module && !memberOf(checker, module, node.name.text))
      report(body, "missingImportedName", node.name, { module, node });
  }
}
