/**
 * Applications start an attribute as `None`, fill it in a method that runs first, and use it everywhere else. Had the
 * order been in doubt, so many functions would not go without a test.
 */
import { MIN_STAGED_ATTRIBUTES, MIN_TRUSTING_FUNCTIONS } from "../../limits";
import { assignedAttributes } from "../../scopes/attributes";
import { lookupName } from "../../scopes/lookup";
import type { Binding, FunctionBinding, NameSymbol, Scope } from "../../scopes/scope";
import { isNoneBinding } from "../../scopes/store-traits";
import type * as ast from "../../syntax/tree";
import { isNoneConstant } from "../declarations/call-syntax";
import type { ClassMember } from "../declarations/class-members";
import { classOfScope, shapeOf } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { blockOf } from "../engine/reads";
import { fileEntries, indexEntries, type IndexKind } from "../project-index/entries";
import { DEREFERENCES, lastNameOf, READS, TESTS } from "../project-index/kinds";
import { subclassesOf } from "../project-index/subclasses";

const IS_RELIED_ON = defineQuery(computeIsReliedOn, () => false);

/** Whether the member's `None` is only how it starts. */
export function isReliedOn(checker: Checker, { symbol, attribute, owner }: ClassMember): boolean {
  const variable = symbol ?? attribute;
  const isOwn = checker.fileOf(owner.outerScope).origin === "workspace";
  return isOwn && variable !== undefined && checker.ask(IS_RELIED_ON, variable.scope, variable);
}

/** The same for what an unannotated property gives. */
export function isPropertyReliedOn(checker: Checker, { node, scope, symbol }: FunctionBinding): boolean {
  const isProperty = scope.kind === "class" && node.decorators.some((each) => lastNameOf(each)?.endsWith("property"));
  return isProperty && checker.fileOf(scope).origin === "workspace" && checker.ask(IS_RELIED_ON, scope, symbol);
}

/** No annotation of the method says that the value may be `None`. */
function isInUnannotatedMethod(binding: Binding): boolean {
  const { node } = binding.kind === "function" ? binding : binding.scope;
  return node.kind === "FunctionDef" && !node.returns && node.parameters.every(({ annotation }) => !annotation);
}

function computeIsReliedOn(checker: Checker, { name, scope }: NameSymbol): boolean {
  const bindings = [scope.symbols, assignedAttributes(scope)].flatMap((symbols) => symbols.get(name)?.bindings ?? []);
  if (
    !bindings.some((binding) => isNoneBinding(binding) || copiesOptionalParameter(checker, binding)) &&
    !bindings.every(isInUnannotatedMethod)
  )
    return false;
  const cls = classOfScope(checker, scope);
  const relatives = [...shapeOf(checker, cls).mro.map((ancestor) => ancestor.cls), ...subclassesOf(checker, cls)];
  const modules = [...new Set(relatives.map(({ outerScope }) => outerScope.module))].filter(
    (module) => checker.fileOf(module).origin === "workspace",
  );
  const functionsWith = (kind: IndexKind<ast.Node>): Set<Scope> =>
    new Set(
      modules
        .flatMap((module) => fileEntries(checker, kind, name, module))
        .flatMap((entry) => (entry.node.kind === "Attribute" ? [entry.scope] : [])),
    );
  if (isMostlyTrusted(bindings, functionsWith)) return true;
  if (functionsWith(TESTS).size > 0) return false;
  // With no test anywhere, handing it on counts as much as using it.
  const reading = [...functionsWith(READS)].filter((each) => !bindings.some((binding) => binding.scope === each));
  return reading.length >= MIN_TRUSTING_FUNCTIONS || isFilledInStages(scope, bindings);
}

/** Whether it is one of several attributes that the class lists as `None` at the start, and is only ever filled afterwards. */
function isFilledInStages(scope: Scope, bindings: readonly Binding[]): boolean {
  const isInitial = (binding: Binding): boolean =>
    isNoneBinding(binding) && (binding.scope === scope || methodNameOf(binding) === "__init__");
  const symbols = [...scope.symbols.values(), ...assignedAttributes(scope).values()];
  const listed = new Set(symbols.filter((each) => each.bindings.some(isInitial)).map(({ name }) => name));
  const starts = bindings.filter(isNoneBinding);
  return (
    listed.size >= MIN_STAGED_ATTRIBUTES &&
    starts.length > 0 &&
    starts.length < bindings.length &&
    starts.every(isInitial)
  );
}

function methodNameOf({ scope: { node } }: Binding): string | undefined {
  return node.kind === "FunctionDef" ? node.name.text : undefined;
}

const IS_VARIABLE_RELIED_ON = defineQuery(computeIsVariableReliedOn, () => false);

/** The same for a module's variable, such as a connection that is opened at start-up. */
export function isVariableReliedOn(checker: Checker, symbol: NameSymbol): boolean {
  const { scope, bindings } = symbol;
  const isOwn = scope.kind === "module" && checker.fileOf(scope).origin === "workspace";
  return isOwn && bindings.some(isNoneBinding) && checker.ask(IS_VARIABLE_RELIED_ON, scope, symbol);
}

function computeIsVariableReliedOn(checker: Checker, symbol: NameSymbol): boolean {
  const functionsWith = (kind: IndexKind<ast.Expression>): Set<Scope> =>
    new Set(
      indexEntries(checker, kind, symbol.name, symbol.scope).flatMap(({ node, scope }) => {
        if (node.kind === "Name" && lookupName(scope, node.text) === symbol) return [scope];
        const meaning = meaningOf(checker, scope, node);
        return meaning.kind === "variable" && meaning.symbol === symbol ? [scope] : [];
      }),
    );
  return isMostlyTrusted(symbol.bindings, functionsWith);
}

function isMostlyTrusted(
  bindings: readonly Binding[],
  functionsWith: (kind: IndexKind<ast.Expression>) => Set<Scope>,
): boolean {
  const testing = functionsWith(TESTS);
  const trusting = [...functionsWith(DEREFERENCES)].filter(
    (each) => !testing.has(each) && !bindings.some((binding) => binding.scope === each),
  );
  return trusting.length >= MIN_TRUSTING_FUNCTIONS && trusting.length > testing.size;
}

/** `self.x = x`, where the parameter has no annotation and defaults to `None`. */
function copiesOptionalParameter(checker: Checker, binding: Binding): boolean {
  if (binding.kind !== "variable" || binding.scope.kind !== "function") return false;
  blockOf(checker, binding.scope);
  const [parameter] =
    binding.value?.kind === "Name" ? (lookupName(binding.scope, binding.value.text)?.bindings ?? []) : [];
  return parameter?.kind === "parameter" && !parameter.node.annotation && isNoneConstant(parameter.node.defaultValue);
}
