/** What `parse_args` gives has the options that the file adds, and no others when the file builds the whole parser. */
import { lookupName } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import { statementAround } from "../../scopes/statements";
import type * as ast from "../../syntax/tree";
import { NEVER, nominalInstance, NONE, parameterOf, UNKNOWN } from "../../types/create";
import { type ClassInfo, isInstanceOf, type Type } from "../../types/type";
import { unionOf } from "../../types/union";
import { callType } from "../calls/call";
import { booleanValue, isNoneConstant, keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { synthesizedMember } from "../declarations/class-members";
import { classOfCall } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { peek } from "../expressions/infer";
import { commandLineOption } from "../leniency";
import { defineIndexKind, fileEntries, type IndexEntry } from "../project-index/entries";
import { CALLS, lastNameOf, WORD, wordsCapturedBy } from "../project-index/kinds";
import { detachedType } from "../summaries/summaries";
import type { ClassFactory, Library } from "./library";
import { methodOf } from "./methods";

const PARSE_ARGS = "argparse.ArgumentParser.parse_args";

interface Options {
  readonly types: ReadonlyMap<string, Type>;
  readonly isComplete: boolean;
}

const OPTIONS = defineQuery(readOptions, (): Options => ({ types: new Map(), isComplete: false }));

function optionsOf(checker: Checker, cls: ClassInfo): Options | undefined {
  return cls.factory === PARSE_ARGS ? checker.ask(OPTIONS, cls.outerScope, cls) : undefined;
}

function readOptions(checker: Checker, { outerScope }: ClassInfo): Options {
  const callsOf = (name: string): IndexEntry<ast.Call>[] => fileEntries(checker, CALLS, name, outerScope);
  const types = new Map<string, Type>();
  const add = (name: string, type: Type): unknown => types.set(name, types.has(name) ? UNKNOWN : type);
  const parsers = callsOf("ArgumentParser");
  let isComplete = parsers.length > 0 && !parsers.some(({ node }) => keywordArgument(node.args, "parents"));
  for (const call of callsOf("add_argument")) {
    const name = destinationOf(call.node);
    if (name) add(name, optionType(checker, call));
    const action = keywordArgument(call.node.args, "action");
    // An action of the program's own may store what it likes.
    isComplete &&= name !== undefined && (!action || action.kind === "String" || isBooleanAction(action));
  }
  for (const { node } of callsOf("add_subparsers")) {
    const dest = keywordArgument(node.args, "dest");
    if (dest?.kind === "String") add(dest.value, commandLineOption(unionOf([checker.standard.str, NONE])));
    else isComplete &&= !dest;
  }
  for (const { name } of callsOf("set_defaults").flatMap(({ node }) => node.args)) {
    if (name) add(name.text, UNKNOWN);
    else isComplete = false;
  }
  const made = ["ArgumentParser", "add_parser", "add_subparsers", "add_argument_group"].flatMap(callsOf);
  return { types, isComplete: isComplete && !made.some((call) => isHandedOn(checker, call)) };
}

/** Calls, by each plain name that they pass. */
const PASSED_NAMES = defineIndexKind<ast.Call>({
  name: "passed names",
  skim: wordsCapturedBy(String.raw`[(,=]\s*(?:${WORD}\.)*(${WORD})(?=\s*[,)])`),
  read(node, add) {
    for (const { value } of node.kind === "Call" ? node.args : []) {
      const key = lastNameOf(value);
      if (key && node.kind === "Call") add(key, node);
    }
  },
});

/** Whether the parser that the call makes goes to code in another file, which may add options to it. */
function isHandedOn(checker: Checker, { node, scope }: IndexEntry<ast.Call>): boolean {
  const statement = statementAround(node, scope);
  const target = statement.kind === "Assign" && statement.value === node ? statement.targets[0] : undefined;
  const name = target && lastNameOf(target);
  if (!name) return statement.kind !== "ExpressionStatement" || statement.value !== node;
  const isInFile = ({ node: { callee }, scope: caller }: IndexEntry<ast.Call>): boolean =>
    callee.kind === "Name" && lookupName(caller, callee.text)?.bindings[0]?.kind === "function";
  return !fileEntries(checker, PASSED_NAMES, name, scope).every(isInFile);
}

function destinationOf({ args }: ast.Call): string | undefined {
  const dest = keywordArgument(args, "dest");
  if (args.some(({ star }) => star !== "")) return undefined;
  if (dest) return dest.kind === "String" ? dest.value : undefined;
  const given = positionalArguments(args);
  const flags = given.flatMap((flag) => (flag.kind === "String" ? [flag.value] : []));
  const flag = flags.length === given.length ? (flags.find((each) => each.startsWith("--")) ?? flags[0]) : undefined;
  return flag?.startsWith("-") ? flag.replace(/^-+/, "").replaceAll("-", "_") : flag;
}

function isBooleanAction(action: ast.Expression): boolean {
  return lastNameOf(action) === "BooleanOptionalAction";
}

/** An option that may be left out is `None` then. Whether it can be, in a given run, is the program's own knowledge. */
function optionType(checker: Checker, { node: { args }, scope }: IndexEntry<ast.Call>): Type {
  const { standard } = checker;
  const [action, count, fallback] = ["action", "nargs", "default"].map((name) => keywordArgument(args, name));
  const actionName = !action ? "store" : action.kind === "String" ? action.value : "";
  if (actionName === "store_true" || actionName === "store_false") return fallback ? UNKNOWN : standard.bool;
  const isPlain = actionName === "store" || actionName === "append";
  if (!isPlain || (count && (actionName === "append" || !isSeveral(count)))) return UNKNOWN;
  const item = convertedType(checker, scope, keywordArgument(args, "type"));
  const given = count || actionName === "append" ? standard.instance("list", [item]) : item;
  const [flag] = positionalArguments(args);
  const isRequired =
    (flag?.kind === "String" && !flag.value.startsWith("-")) || booleanValue(keywordArgument(args, "required"));
  if (isRequired || given === UNKNOWN || fallback?.kind === "String") return given;
  const absent = !fallback || isNoneConstant(fallback) ? NONE : standard.widen(detachedType(checker, scope, fallback));
  return absent === given ? given : commandLineOption(unionOf([given, absent]));
}

function isSeveral(count: ast.Expression): boolean {
  return count.kind === "Number" || (count.kind === "String" && (count.value === "+" || count.value === "*"));
}

function convertedType(checker: Checker, scope: Scope, converter: ast.Expression | undefined): Type {
  if (!converter) return checker.standard.str;
  const type = detachedType(checker, scope, converter);
  return type.kind === "class" ? type.instance : UNKNOWN;
}

export const NAMESPACE_FACTORY: ClassFactory = {
  callees: [PARSE_ARGS],
  // The call is a method's, so it is `ARGPARSE.call` that makes the class.
  accepts: () => false,
  bases: (checker) => [checker.standard.instance("argparse.Namespace")],
  check: () => undefined,
};

export const ARGPARSE: Library = {
  call(body, node, callee, args) {
    if (node.callee.kind !== "Attribute" || node.callee.name.text !== "parse_args") return undefined;
    const { checker, scope } = body;
    const isPlain = node.args.length <= 1 && !keywordArgument(node.args, "namespace");
    if (!isPlain || !isInstanceOf(peek(body, node.callee.value), "argparse.ArgumentParser")) return undefined;
    // One class serves the whole file, so that the results of two calls are of one type.
    const [first] = fileEntries(checker, CALLS, "parse_args", scope);
    if (!first) return undefined;
    callType(body, callee, args, node);
    return nominalInstance(classOfCall(checker, first.scope, first.node, "Namespace", PARSE_ARGS));
  },
  member(checker, cls, name) {
    const options = optionsOf(checker, cls);
    if (!options) return undefined;
    if (name === "__getattr__" && options.isComplete)
      return synthesizedMember(cls, name, methodOf(checker, cls, [parameterOf("name", "standard", NEVER)], NEVER));
    const type = options.types.get(name);
    return type && synthesizedMember(cls, name, type, { isDeclared: false, storage: "instance" });
  },
  memberNames: (checker, cls) => [...(optionsOf(checker, cls)?.types.keys() ?? [])],
};
