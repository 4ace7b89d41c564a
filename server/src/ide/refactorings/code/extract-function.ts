/** Turns statements or an expression into a function of the module, or into a method if they use `self`. */
import { code } from "../../../diagnostics/wording";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { NEVER, NONE, tupleOf, UNKNOWN } from "../../../types/create";
import type { Type } from "../../../types/type";
import { unionOf } from "../../../types/union";
import { contains } from "../../editing/blocks";
import { endOfLineAt, indentationAt, indentUnitOf, replacement, startsLine } from "../../editing/layout";
import { importEdits, writerAt } from "../../editing/name-text";
import { searchablePaths } from "../../navigation/search";
import { definitionOf, functionOfScope, hasReceiver } from "../../semantics/functions";
import { enclosingClassScope, symbolType } from "../../semantics/names";
import { ancestorsOf, homeOf, lastNameOf, type Site, sitesWithin } from "../../semantics/sites";
import { traceOf } from "../../semantics/traces";
import type { View } from "../../semantics/view";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { writeHeader } from "../writing/signatures";
import { defineAbove, defineBelow, reindented, statementAround, topStatementAt } from "../writing/statements";
import { type Extraction, type Variable, variablesOf } from "./data-flow";
import { needsParentheses } from "./parentheses";
import { canEnd } from "./reach";
import { inPlaceOf, isEchoed, selectedStatements, selectedValue, standaloneText } from "./selection";

export function extractFunction(view: View, selection: ast.Span): Refactoring[] {
  const { file } = view;
  const statements = selectedStatements(file, selection);
  const value = statements.length > 0 ? undefined : selectedValue(file, selection);
  const roots: readonly Site[] = value ? [value] : statements;
  const [first, last, anchor] = [roots[0], roots.at(-1), statementAround(roots[0])];
  if (!first || !last || !anchor || file.isStub) return [];
  const plans = (): Plan[] => {
    const extraction: Extraction = {
      span: { start: first.node.start, end: last.node.end },
      home: homeOf(first.scope),
      statements: statements.map(({ node }) => node),
      anchor,
      sites: roots.flatMap((root) => sitesWithin(file, root)),
    };
    return plansFor(view, extraction, value);
  };
  return [{ kind: "refactor.extract.function", title: "Extract function", plans }];
}

/** How control enters and leaves the code. */
interface Control {
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  readonly returns: readonly ast.Return[];
}

const SEES_OWN_FRAME = /^(locals|vars|eval|exec|_getframe|currentframe)$/;

function controlOf({ sites, span, home, statements }: Extraction): Control {
  const isOwn = ({ scope }: Site): boolean =>
    homeOf(scope) === home && !(scope.kind === "lambda" && contains(span, scope.node));
  const own = sites.filter(isOwn);
  for (const site of own) {
    const { node } = site;
    if (node.kind === "Global" || node.kind === "Nonlocal")
      refuse(`The code has a ${code(node.kind.toLowerCase())} statement.`);
    if (node.kind === "Delete" && node.targets.some(({ kind }) => kind === "Name"))
      refuse("The code deletes a variable.");
    if (node.kind === "Walrus" && statements.length === 0) refuse("The expression assigns a variable.");
    if (node.kind === "Call" && SEES_OWN_FRAME.test(lastNameOf(node.callee) ?? "") && node.args.length < 2)
      refuse(`${code(`${lastNameOf(node.callee)}()`)} depends on the function that it is called in.`);
    if (home.kind === "module" && /^(Import|ImportFrom|ClassDef|FunctionDef)$/.test(node.kind))
      refuse("The module's own imports and definitions must stay at its top level.");
    if (node.kind !== "Break" && node.kind !== "Continue") continue;
    const loop = ancestorsOf(site).find(
      (each) => (each.kind === "For" || each.kind === "While") && node.start < (each.orElse[0]?.start ?? Infinity),
    );
    if (!loop || !contains(span, loop))
      refuse(`The code has a ${code(node.kind.toLowerCase())} for a loop outside it.`);
  }
  const nodes = own.map(({ node }) => node);
  const returns = nodes.filter((node) => node.kind === "Return");
  const endsFunction = home.node.kind === "FunctionDef" && home.node.body.at(-1) === statements.at(-1);
  if (returns.length > 0 && canEnd(statements) && !endsFunction)
    refuse("The code returns on some paths, but not on all.");
  const isAsync = nodes.some(
    (node) => node.kind === "Await" || (node.kind !== "FunctionDef" && "isAsync" in node && node.isAsync),
  );
  const isGenerator = nodes.some(({ kind }) => kind === "Yield" || kind === "YieldFrom");
  if (isGenerator && (statements.length === 0 || (home.node.kind === "FunctionDef" && home.node.isAsync)))
    refuse(`This ${code("yield")} cannot be handed on from another function.`);
  return { isAsync, isGenerator, returns };
}

interface Receiver {
  readonly name: string;
  readonly method: ast.FunctionDef;
  readonly isClass: boolean;
}

/** Absent if the code can be a plain function. */
function receiverOf(
  { checker }: View,
  { home, sites }: Extraction,
  variables: readonly Variable[],
): Receiver | undefined {
  const needsClass =
    enclosingClassScope(home) !== undefined &&
    sites.some(({ node }) => "text" in node && /^(super|__class__|__.*[^_]_?)$/.test(node.text));
  const binding = functionOfScope(home);
  const definition = binding && definitionOf(checker, binding);
  const symbol = definition && hasReceiver(definition) && home.symbols.get(binding.node.parameters[0]?.name.text ?? "");
  const isUsable = symbol && symbol.bindings.length === 1 && definition.name !== "__new__";
  if (!isUsable)
    return needsClass ? refuse("The code uses `super()` or a private name, which needs its class.") : undefined;
  if (!needsClass && !variables.some((each) => each.symbol === symbol)) return undefined;
  return { name: symbol.name, method: binding.node, isClass: definition.role === "classMethod" };
}

function plansFor(view: View, extraction: Extraction, value: Site<ast.Expression> | undefined): Plan[] {
  const { file } = view;
  const { source } = file;
  const { home, span } = extraction;
  if (home.kind === "class") refuse("Code in a class body cannot call a function of that class.");
  if (value && isEchoed(file, value)) refuse("The f-string prints this expression's own text.");
  const control = controlOf(extraction);
  const variables = variablesOf(view, extraction);
  const receiver = receiverOf(view, extraction, variables);
  const inputs = variables.filter(({ isInput, symbol }) => isInput && symbol.name !== receiver?.name);
  const outputs = control.returns.length > 0 ? [] : variables.filter(({ isOutput }) => isOutput);
  const namesOf = (list: readonly Variable[]): string => list.map(({ symbol }) => symbol.name).join(", ");

  const name = freeName(view, receiver ? searchablePaths(view.workspace) : [file.path]);
  const lead = control.isAsync ? "await " : control.isGenerator ? "yield from " : "";
  const call = `${lead}${receiver ? `${receiver.name}.` : ""}${name}(${namesOf(inputs)})`;
  const indentation = receiver ? indentationAt(source, receiver.method.start) : "";
  const inner = indentation + indentUnitOf(file);
  let body: string[];
  let callEdit;
  if (value) {
    const text = reindented(file, span, inner).trimStart();
    body = [`${inner}return ${standaloneText(file, value.node) === source.slice(span) ? text : `(${text})`}`];
    const isLoose = control.isAsync && needsParentheses({ ...span, kind: "Await", value: value.node }, value);
    callEdit = replacement(span, inPlaceOf(file, value, isLoose ? `(${call})` : call));
  } else {
    const lineEnd = endOfLineAt(source, span.end);
    const whole = /^\s*#/.test(source.text.slice(span.end, lineEnd)) ? { ...span, end: lineEnd } : span;
    if (!startsLine(source, span.start) && source.lineOf(span.start) !== source.lineOf(span.end))
      refuse("The code shares its first line with other code.");
    body = [reindented(file, whole, inner), ...(outputs.length > 0 ? [`${inner}return ${namesOf(outputs)}`] : [])];
    const result = control.isGenerator ? `(${call})` : call;
    const statement = outputs.length > 0 ? `${namesOf(outputs)} = ${call}` : call;
    callEdit = replacement(whole, control.returns.length > 0 ? `return ${result}` : statement);
  }

  const typeOf = typeReader(view, home);
  const parameters = inputs.map((input) => ({ name: input.symbol.name, type: typeOf.input(input) }));
  const returns = value ? typeOf.node(value.node) : resultOf(extraction, control, outputs, typeOf);
  const top = topStatementAt(file, span.start);
  const planWith = (typed: typeof parameters, returns: Type | undefined): Plan => {
    const scope = receiver ? (enclosingClassScope(home) ?? file.scope) : file.scope;
    const writer = writerAt(view, scope, receiver?.method.start ?? top?.start ?? 0);
    const all = receiver ? [{ name: receiver.name }, ...typed] : typed;
    const header = writeHeader(writer, { name, isAsync: control.isAsync, parameters: all, returns }, indentation);
    const text = [...(receiver?.isClass ? [`${indentation}@classmethod`] : []), header, ...body].join(source.lineBreak);
    const definition = receiver ? defineBelow(file, receiver.method, text) : defineAbove(file, top, text);
    return { changes: [{ path: file.path, edits: [...importEdits(writer), definition, callEdit] }] };
  };
  // An annotation can be stricter or looser than what was inferred. Without it, the checker follows the call.
  const untyped = parameters.map((each) => ({ ...each, type: UNKNOWN }));
  return [planWith(parameters, returns), planWith(parameters, undefined), planWith(untyped, undefined)];
}

/** One that none of the files has, so that a method neither overrides nor is overridden. */
function freeName({ workspace }: View, paths: readonly string[]): string {
  const taken = new Set(paths.flatMap((path) => workspace.textOf(path)?.match(/\b_extracted\d*\b/g) ?? []));
  let name = "_extracted";
  for (let number = 2; taken.has(name); number++) name = `_extracted${number}`;
  return name;
}

function typeReader(view: View, home: Scope) {
  const { types } = traceOf(view, home);
  const node = (each: ast.Node): Type => types.get(each) ?? UNKNOWN;
  const input = ({ firstRead, symbol }: Variable): Type =>
    (firstRead && !firstRead.isWrite ? types.get(firstRead.site.node) : undefined) ?? symbolType(view.checker, symbol);
  return { node, input };
}

function resultOf(
  { statements }: Extraction,
  { isGenerator, returns }: Control,
  outputs: readonly Variable[],
  typeOf: ReturnType<typeof typeReader>,
): Type | undefined {
  if (isGenerator) return undefined;
  const ending = canEnd(statements) ? NONE : NEVER;
  if (outputs.length === 0)
    return unionOf([...returns.map(({ value }) => (value ? typeOf.node(value) : NONE)), ending]);
  const types = outputs.map((output) =>
    unionOf([
      ...output.writes.map(({ site }) => typeOf.node(site.node)),
      output.passesThrough ? typeOf.input(output) : NEVER,
    ]),
  );
  return types.length === 1 ? types[0] : tupleOf(types);
}
