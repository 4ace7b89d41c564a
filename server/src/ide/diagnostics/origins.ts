/** Where the `None`, or another arm that is at fault, came from. */
import type { Reason, Trace } from "../../checker/engine/trace";
import type { Culprit, Location } from "../../diagnostics/finding";
import { code } from "../../diagnostics/wording";
import { MAX_LISTED_ORIGINS } from "../../limits";
import type { Analysis } from "../../project/workspace";
import type { Binding, FunctionBinding, NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { isDynamic, stringValueOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { excerptOf } from "../display/excerpt";
import { WHY_MISSED } from "../display/missed-checks";
import { isNoneConstant } from "../semantics/annotations";
import { memberBinding, memberOf } from "../semantics/members";
import { missedCheckOf } from "../semantics/missed-checks";
import { importTarget } from "../semantics/modules";
import { bindingType, declaredBinding } from "../semantics/names";
import { overlaps, typedDictShape } from "../semantics/relations";
import { siteAt } from "../semantics/sites";
import { checksIn, traceAt } from "../semantics/traces";

export interface Origin extends Location {
  readonly message: string;
}

/** Nearest first: an assignment comes before the annotation of the function whose result it stores. */
export function originsOf(analysis: Analysis, { node, faulty }: Culprit): Origin[] {
  const search: Search = { ...analysis, trace: traceAt(analysis, node.start), faulty, seen: new Set() };
  const missed = missedCheckOf(analysis, search.trace, node);
  const origins = [
    ...ofValue(search, node),
    ...(missed ? here(search, missed.condition, `This check does not protect the use: ${WHY_MISSED[missed.why]}`) : []),
  ];
  return origins
    .filter(({ span }, i) => origins.findIndex((other) => other.span === span) === i)
    .slice(0, MAX_LISTED_ORIGINS);
}

interface Search extends Analysis {
  readonly trace: Trace;
  readonly faulty: Type;
  readonly seen: Set<object>;
}

function isFirstVisit({ seen }: Search, subject: object): boolean {
  return !seen.has(subject) && Boolean(seen.add(subject));
}

function mayHold({ checker, faulty }: Search, type: Type | undefined): boolean {
  return type !== undefined && armsOf(type).some((arm) => !isDynamic(arm) && overlaps(checker, arm, faulty));
}

function at({ checker }: Search, scope: Scope, span: ast.Span, message: string): Origin[] {
  return [{ path: checker.fileOf(scope).path, span, message }];
}

function here(search: Search, span: ast.Span, message: string): Origin[] {
  return at(search, search.file.scope, span, message);
}

function ofValue(search: Search, node: ast.Expression): Origin[] {
  const inPart = (part: ast.Expression): Origin[] =>
    mayHold(search, search.trace.types.get(part)) ? ofValue(search, part) : [];
  switch (node.kind) {
    case "Name":
    case "Attribute":
    case "Subscript":
      return ofPlace(search, node, search.trace.reasons.get(node));
    case "Call":
      return ofCall(search, node);
    case "Await":
    case "Walrus":
      return ofValue(search, node.value);
    case "Conditional":
      return [node.whenTrue, node.whenFalse].flatMap(inPart);
    case "Logical":
      // `a or b` is never `None` for the sake of `a`.
      return (
        node.operator === "or" && search.faulty.kind === "none" ? node.operands.slice(-1) : node.operands
      ).flatMap(inPart);
    default:
      return [];
  }
}

type Place = ast.Name | ast.Attribute | ast.Subscript;

function ofPlace(search: Search, node: Place, reason: Reason | undefined): Origin[] {
  const { file, faulty } = search;
  if (!reason) return ofDeclaration(search, node);
  if (!isFirstVisit(search, reason)) return [];
  switch (reason.kind) {
    case "narrowed":
      return ofPlace(search, node, reason.previous);
    case "joined":
      return reason.branches
        .filter(({ type }) => !type || mayHold(search, type))
        .flatMap((branch) => ofPlace(search, node, branch.reason));
    case "believed":
      return here(search, reason.test, `This test shows that ${code(excerptOf(file, node))} may be \`None\``);
    case "forgotten":
      return [...lostCheck(search, reason.cause, reason.previous), ...ofDeclaration(search, node)];
    case "assigned": {
      const { target, value, type } = reason;
      if (target.kind === "Call") return here(search, target, `This call may leave it ${code(faulty)}`);
      const isDeclaredOnly = value !== undefined && !mayHold(search, search.trace.types.get(value));
      if (isDeclaredOnly) return ofDeclaration(search, node);
      const source = value ?? sourceOfTarget(search, target);
      const message = `${code(excerptOf(file, target))} ${armsOf(type).length > armsOf(faulty).length ? "may be" : "is"} given ${code(faulty)} here`;
      return [...here(search, value ?? target, message), ...(source ? ofValue(search, source) : [])];
    }
  }
}

/** The collection that a loop or an unpacking takes the target's value from. */
function sourceOfTarget({ file }: Search, target: ast.Node): ast.Expression | undefined {
  let site = siteAt(file, target.start).parent;
  while (site && /^(Tuple|List|Starred|Attribute|Subscript)$/.test(site.node.kind)) site = site.parent;
  const node = site?.node;
  return node?.kind === "For" || node?.kind === "ComprehensionClause"
    ? node.iterable
    : node?.kind === "Assign"
      ? node.value
      : undefined;
}

function lostCheck(search: Search, cause: ast.Node, previous: Reason | undefined): Origin[] {
  const check = checksIn(previous).findLast(({ before, after }) => mayHold(search, before) && !mayHold(search, after));
  if (!check) return [];
  const isClosure = cause.kind === "Lambda" || cause.kind === "FunctionDef" || cause.kind === "ClassDef";
  const checked = code(excerptOf(search.file, check.condition));
  if (cause.kind === "Call" || cause.kind === "Await")
    return here(search, cause, `The check ${checked} may no longer hold after this`);
  return isClosure
    ? here(
        search,
        check.condition,
        `This check may no longer hold when the ${cause.kind === "Lambda" ? "lambda" : "inner function"} runs`,
      )
    : here(search, cause, `This assignment undoes the check ${checked}`);
}

function ofDeclaration(search: Search, node: Place): Origin[] {
  const { checker, trace, faulty } = search;
  if (node.kind === "Name") {
    const symbol = trace.symbols.get(node);
    return symbol ? ofSymbol(search, symbol) : [];
  }
  const receivers = armsOf(trace.types.get(node.value) ?? faulty);
  if (node.kind === "Attribute") {
    return receivers.flatMap((arm) => {
      const member = memberOf(checker, arm, node.name.text);
      if (!member || !mayHold(search, member.type)) return [];
      const { declaration, symbol } = member;
      const symbols = declaration?.isDeclared
        ? [memberBinding(declaration)?.symbol]
        : [symbol, declaration?.symbol, declaration?.attribute];
      return symbols.flatMap((each) => (each ? ofSymbol(search, each) : []));
    });
  }
  const index = trace.types.get(node.index);
  const key = index && stringValueOf(index);
  const items = key === undefined ? [] : receivers.flatMap((arm) => typedDictShape(checker, arm)?.items.get(key) ?? []);
  if (key === undefined || items.length === 0) return ofValue(search, node.value);
  return items
    .filter(({ type }) => mayHold(search, type))
    .flatMap((item) => at(search, item.scope, item.node, `The key ${code(key)} is declared to allow ${code(faulty)}`));
}

function ofSymbol(search: Search, symbol: NameSymbol): Origin[] {
  if (!isFirstVisit(search, symbol)) return [];
  const declared = declaredBinding(symbol);
  if (!declared) return symbol.bindings.flatMap((binding) => ofBinding(search, binding));
  const annotation = declared.kind === "parameter" ? declared.node.annotation : declared.annotation;
  return at(
    search,
    declared.scope,
    annotation ?? declared.node,
    `${code(symbol.name)} is declared to allow ${code(search.faulty)}`,
  );
}

function ofBinding(search: Search, binding: Binding): Origin[] {
  const { checker, faulty } = search;
  const name = code(binding.symbol.name);
  if (binding.kind === "importFrom") {
    const target = importTarget(checker, binding);
    return target.kind === "symbol" ? ofSymbol(search, target.symbol) : [];
  }
  // Reading a property calls its getter, which is the first of its definitions.
  if (binding.kind === "function") return binding === binding.symbol.bindings[0] ? ofResult(search, binding) : [];
  if (!mayHold(search, bindingType(checker, binding))) return [];
  if (binding.kind === "parameter")
    return binding.node.defaultValue
      ? at(search, binding.scope, binding.node.defaultValue, `${name} is ${code(faulty)} by default`)
      : [];
  if (binding.kind !== "variable") return [];
  const isExact = armsOf(bindingType(checker, binding)).length <= armsOf(faulty).length;
  return at(
    search,
    binding.scope,
    binding.value ?? binding.node,
    `${name} ${isExact ? "is" : "may be"} given ${code(faulty)} here`,
  );
}

function ofCall(search: Search, node: ast.Call): Origin[] {
  const binding = search.trace.calls.get(node)?.chosen.definition?.binding;
  return binding ? ofResult(search, binding) : [];
}

/** Everyone knows that `dict.get` may give `None`: a line of a bundled stub would only be noise. */
function ofResult(search: Search, { node, scope }: FunctionBinding): Origin[] {
  const { checker, faulty } = search;
  if (checker.fileOf(scope).origin === "standardLibrary") return [];
  const name = code(node.name.text);
  if (node.returns)
    return at(
      search,
      scope,
      node.returns,
      `${name} is declared to return ${code(excerptOf(checker.fileOf(scope), node.returns))}`,
    );
  const returns = faulty.kind === "none" ? returnsOfNone(node) : [];
  if (returns.length === 0) return at(search, scope, node.name, `${name} may return ${code(faulty)}`);
  return returns.flatMap((statement) => at(search, scope, statement, `${name} returns \`None\` here`));
}

function returnsOfNone(definition: ast.FunctionDef): ast.Return[] {
  const found: ast.Return[] = [];
  const visit = (node: ast.Node): void => {
    if (node.kind === "Return" && (!node.value || isNoneConstant(node.value))) found.push(node);
    else if (node.kind !== "FunctionDef" && node.kind !== "ClassDef") forEachChild(node, visit);
  };
  definition.body.forEach(visit);
  return found;
}
