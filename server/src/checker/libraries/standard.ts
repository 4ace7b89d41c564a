/** Calls of the standard library whose stubs say less than everyday code counts on. */
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { ANY, classOf, guardOf, instanceOf, NONE, OPEN, tupleOf, UNKNOWN } from "../../types/create";
import { recordIn, recordOf, withAttributes } from "../../types/details";
import { isInstanceOf, type Type } from "../../types/type";
import { armsOf, classOfEach, unionOf, withoutNone } from "../../types/union";
import { type Argument, argumentType, withType } from "../calls/arguments";
import { needsContext } from "../calls/attempts";
import { callType } from "../calls/call";
import { knownCallee } from "../calls/special-calls";
import type { Body } from "../engine/body";
import { peek } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { importedByName, placeholderFor, seldomNone } from "../leniency";
import { memberOf, specialMethod } from "../members/members";
import { classTestsOf } from "../narrowing/narrow-class";
import { lastNameOf } from "../project-index/kinds";
import type { Library } from "./library";

const KEYED = new Set(["max", "min", "sorted"]);
const SELDOM_NONE_RESULTS = ["inspect.currentframe", "_frozen_importlib_external.spec_from_file_location"];
const REFINED = new Set(["type.__subclasses__", "dict.copy", "sys.exc_info", "__import__", ...SELDOM_NONE_RESULTS]);
const STREAMS = ["stdin", "stdout", "stderr"];

export const STANDARD: Library = {
  call(body, node, callee, args, expected) {
    const known = knownCallee(callee);
    if (KEYED.has(known)) return callKeyedByGet(body, node, callee, args, expected);
    if (known === "subprocess.Popen") return withPipes(body, node, callType(body, callee, args, node, expected));
    if (known === "dict.copy") return copiedRecord(body, node);
    if (known === "dict.get") return getByOptionalKey(body, node, callee, args, expected);
    if (known.startsWith("tkinter.messagebox.")) return callType(body, callee, withoutMaster(args), node, expected);
    if (SELDOM_NONE_RESULTS.includes(known)) return seldomNone(callType(body, callee, args, node, expected));
    if (known === "sys.exc_info") return handledException(body, node);
    if (known === "__import__") return importedByName(callType(body, callee, args, node, expected));
    if (known === "_contextvars.ContextVar")
      return withPlaceholderDefault(callType(body, callee, args, node, expected), expected);
    if (known !== "type.__subclasses__") return undefined;
    // They are the subclasses, so that one of them may be made though the class itself is abstract.
    const owner = node.callee.kind === "Attribute" && args.length === 0 ? peek(body, node.callee.value) : undefined;
    return owner?.kind === "class" ? body.checker.standard.instance("list", [classOf(owner.instance)]) : undefined;
  },
  refines: (callee) => REFINED.has(callee.definition?.known ?? ""),
  attributeRead(body, { value, name }, type) {
    const isLoader = name.text === "loader" && type.kind === "union";
    const isSpec = (arm: Type): boolean => isInstanceOf(arm, "_frozen_importlib.ModuleSpec");
    return isLoader && armsOf(peek(body, value)).some(isSpec) ? seldomNone(type) : undefined;
  },
  declaredResult(checker, scope, declared) {
    // `inspect.isclass` says that a value is a class, and not that it is `object`.
    const isAnyClass = declared.kind === "guard" && declared.guarded === classOf(checker.standard.object);
    return isAnyClass && checker.fileOf(scope).moduleName === "inspect"
      ? guardOf(declared.form, classOf(ANY))
      : undefined;
  },
  // Code puts `None` in `sys.modules` to make an import fail, and any object to stand in for a module.
  moduleValue(checker, { name, scope }) {
    if (name !== "modules" || checker.fileOf(scope).moduleName !== "sys") return undefined;
    const { standard } = checker;
    return standard.instance("dict", [standard.str, unionOf([standard.instance("types.ModuleType"), OPEN])]);
  },
};

/** A message box hands `master` to its dialog, though the stubs do not list it. */
function withoutMaster(args: readonly Argument[]): Argument[] {
  return args.filter(({ name }) => name !== "master");
}

/** Asking a dict for `None` finds nothing, which the caller of `get` is ready for. */
function getByOptionalKey(
  body: Body,
  node: ast.Call,
  callee: Type,
  [key, ...rest]: readonly Argument[],
  expected: Type | undefined,
): Type | undefined {
  const type = key?.expression && !key.star && !needsContext(key.expression) ? argumentType(body, key) : undefined;
  if (!key || type?.kind !== "union" || !type.arms.includes(NONE)) return undefined;
  return callType(body, callee, [withType(key, withoutNone(type)), ...rest], node, expected);
}

/** A copy has the keys of its original, and may be given more. */
function copiedRecord(body: Body, { callee, args }: ast.Call): Type | undefined {
  const original = callee.kind === "Attribute" && args.length === 0 ? peek(body, callee.value) : undefined;
  const record = original && recordIn(original);
  return record && original.kind === "instance" ? recordOf(original, { ...record, isClosed: false }) : undefined;
}

/** In a handler there is an exception, and it is of a class that the handler names. */
function handledException(body: Body, node: ast.Call): Type | undefined {
  const { checker, home } = body;
  const handler = pathTo(home.node, node.start).findLast((outer) => outer.kind === "ExceptHandler");
  if (!handler || handler.isStar || node.args.length > 0 || node.start < (handler.caught?.end ?? 0)) return undefined;
  const exception = handler.caught
    ? unionOf(classTestsOf(checker, peek(body, handler.caught)).map(({ instance }) => instance))
    : checker.standard.plain("BaseException");
  return tupleOf([classOfEach(exception), exception, checker.standard.instance("types.TracebackType")]);
}

/** A variable whose default is `None` is there to be set to something else. */
function withPlaceholderDefault(variable: Type, expected: Type | undefined): Type {
  const isBlank = !expected && variable.kind === "instance" && variable.args[0] === NONE;
  return isBlank ? instanceOf(variable.cls, [placeholderFor(UNKNOWN)]) : variable;
}

/** In `max(votes, key=votes.get)` every key is there, so `get` gives what subscripting does. */
function callKeyedByGet(
  body: Body,
  node: ast.Call,
  callee: Type,
  args: readonly Argument[],
  expected: Type | undefined,
): Type | undefined {
  const key = args.find(({ name }) => name === "key");
  const getter = key?.expression;
  const items = args[0]?.expression;
  if (!key || !items || getter?.kind !== "Attribute" || getter.name.text !== "get") return undefined;
  const isKeys = items.kind === "Call" && items.callee.kind === "Attribute" && items.callee.name.text === "keys";
  const mapping = placeOf(body, isKeys && items.callee.kind === "Attribute" ? items.callee.value : items, "create");
  const subscript = specialMethod(body.checker, peek(body, getter.value), "__getitem__");
  if (!subscript || !mapping || mapping !== placeOf(body, getter.value, "create")) return undefined;
  return callType(
    body,
    callee,
    args.map((each) => (each === key ? withType(key, subscript.type) : each)),
    node,
    expected,
  );
}

/** A stream that is asked for with `PIPE` is there, and so is one that a helper leaves to a parameter with that default. */
function withPipes(body: Body, { args }: ast.Call, process: Type): Type {
  const isPipe = (value: ast.Expression | undefined): boolean => {
    const [binding] = (value?.kind === "Name" && body.scope.symbols.get(value.text)?.bindings) || [];
    const source = binding?.kind === "parameter" ? binding.node.defaultValue : value;
    return source !== undefined && lastNameOf(source) === "PIPE";
  };
  const piped = args.flatMap(({ name, value }) =>
    name && STREAMS.includes(name.text) && isPipe(value) ? name.text : [],
  );
  if (process.kind !== "instance" || piped.length === 0) return process;
  const typeOf = (name: string): Type => withoutNone(memberOf(body.checker, process, name)?.type ?? UNKNOWN);
  return withAttributes(process, new Map(piped.map((name) => [name, typeOf(name)])));
}
