/** A type as source text that suits a file: its names, its spelling of unions and its Python version. */
import type { SourceFile } from "../../checker/engine/host";
import type { Analysis } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import { printLiteralValue } from "../../types/print";
import {
  type ClassInfo,
  type FunctionType,
  Has,
  isDynamic,
  isEnumLiteral,
  isGradual,
  isPositional,
  isVariadicVariable,
  type LiteralType,
  returnTypeOf,
  type TupleType,
  type Type,
} from "../../types/type";
import { shownArms, withoutOpen } from "../../types/union";
import { typeParametersOf } from "../semantics/classes";
import { findMember } from "../semantics/members";
import { resolveName } from "../semantics/names";
import type { TextEdit } from "./edits";
import { quoteOf, stringLiteral } from "./layout";
import { className, importEdits, standardName, type Writer, writerAt } from "./name-text";

export interface AnnotationText {
  readonly text: string;
  readonly imports: readonly TextEdit[];
}

/**
 * For an annotation at `offset` that is read in `scope` (for a parameter or a return, the scope around the function).
 * It is quoted if it must be. Absent for a type that cannot be written there.
 */
export function annotationText(
  analysis: Analysis,
  scope: Scope,
  offset: number,
  type: Type,
): AnnotationText | undefined {
  const writer = writerAt(analysis, scope, offset);
  const text = typeText(writer, analysis.checker.standard.widen(type));
  return text === undefined ? undefined : { text: quotedIfNeeded(writer, text), imports: importEdits(writer) };
}

/** Whether the type, as it is printed, has an `Any` or an `Unknown` in it. */
export function hasGaps(type: Type): boolean {
  if (!isGradual(type)) return false;
  if (type.kind === "union") return shownArms(type).some(hasGaps);
  if (type.kind === "tuple") return type.elements.some(hasGaps);
  return type.kind !== "instance" || type.args.some(hasGaps);
}

export function areAnnotationsDeferred({ scope, isStub }: SourceFile): boolean {
  return isStub || scope.hasFutureAnnotations || scope.target.version >= 314;
}

export function quotedIfNeeded({ analysis: { file }, hasUnboundName }: Writer, text: string): string {
  return hasUnboundName && !areAnnotationsDeferred(file) ? stringLiteral(text, quoteOf(file)) : text;
}

export function typeText(writer: Writer, type: Type): string | undefined {
  const typing = (name: string): string | undefined => standardName(writer, "typing", name);
  switch (type.kind) {
    case "none":
      return "None";
    case "any":
      return typing("Any");
    case "never":
      return typing("NoReturn");
    case "literalString":
      return typeText(writer, writer.analysis.checker.standard.str);
    case "instance":
      return instanceText(writer, type.cls, type.args);
    case "literal":
      return literalsText(writer, [type]);
    case "tuple":
      return tupleText(writer, type);
    case "class":
      return applied(genericName(writer, writer.analysis.checker.standard.get("type")), [
        typeText(writer, type.instance),
      ]);
    case "function":
      return callableText(writer, type);
    case "union":
      if (type.flags & Has.OpenOnTop) return typeText(writer, withoutOpen(type));
      return (type.arms.every(isClassAtRunTime) ? unionText : subscriptedUnionText)(
        writer,
        armTexts(writer, type.arms),
      );
    case "variable": {
      const { name, variety } = type.declaration;
      if (!pathTo(writer.analysis.file.parsed.tree, writer.offset).includes(type.owner)) return undefined;
      if (variety === "self") return typing("Self");
      return variety === "variadic" ? undefined : nameInScope(writer, name, type.declaration.node.kind);
    }
    case "alias": {
      const name = nameInScope(writer, type.alias.name, type.alias.node.kind);
      return type.args.length > 0 ? applied(name, argumentTexts(writer, type.args)) : name;
    }
    case "guard":
      return "bool";
    case "module":
      return standardName(writer, "types", "ModuleType");
    default:
      return undefined;
  }
}

/** A type parameter in brackets is in reach wherever a value has its type. */
function nameInScope({ analysis, scope }: Writer, name: string, declaredBy: ast.Node["kind"]): string | undefined {
  return declaredBy === "TypeParameter" || resolveName(analysis.checker, scope, name) ? name : undefined;
}

function applied(name: string | undefined, args: readonly (string | undefined)[]): string | undefined {
  return name === undefined || args.includes(undefined) ? undefined : `${name}[${args.join(", ")}]`;
}

function argumentTexts(writer: Writer, args: readonly Type[]): (string | undefined)[] {
  return args.map((arg) => (arg.kind === "unknown" ? standardName(writer, "typing", "Any") : typeText(writer, arg)));
}

function instanceText(writer: Writer, cls: ClassInfo, args: readonly Type[]): string | undefined {
  if (args.every((arg) => arg.kind === "unknown")) return className(writer, cls);
  if (typeParametersOf(writer.analysis.checker, cls).some(isVariadicVariable)) return undefined;
  writer.hasUnboundName ||= !takesSubscript(writer, cls);
  return applied(genericName(writer, cls), argumentTexts(writer, args));
}

/** Many classes are generic only in their stubs, so that `map[int]` fails when it is evaluated. */
function takesSubscript({ analysis: { checker } }: Writer, cls: ClassInfo): boolean {
  const isInStub = checker.fileOf(cls.outerScope).isStub && !/^(typing|collections)\./.test(cls.known);
  return !isInStub || findMember(checker, cls, "__class_getitem__") !== undefined;
}

/** What `typing` calls the classes that take no subscript before Python 3.9. */
const TYPING_ALIASES: ReadonlyMap<string, string> = new Map([
  ["list", "List"],
  ["dict", "Dict"],
  ["set", "Set"],
  ["frozenset", "FrozenSet"],
  ["tuple", "Tuple"],
  ["type", "Type"],
  ["collections.defaultdict", "DefaultDict"],
  ["collections.deque", "Deque"],
]);

function genericName(writer: Writer, cls: ClassInfo): string | undefined {
  const { file } = writer.analysis;
  const alias = TYPING_ALIASES.get(cls.known);
  const isOld = file.scope.target.version < 309 && !areAnnotationsDeferred(file);
  const isImported = alias !== undefined && file.scope.symbols.get(alias)?.bindings[0]?.kind === "importFrom";
  return (alias && (isOld || isImported) && standardName(writer, "typing", alias)) || className(writer, cls);
}

function tupleText(writer: Writer, { elements, variadic }: TupleType): string | undefined {
  if (variadic >= 0 && elements.length > 1) return undefined;
  const name = genericName(writer, writer.analysis.checker.standard.get("tuple"));
  const texts = argumentTexts(writer, elements);
  return applied(name, variadic >= 0 ? [...texts, "..."] : texts.length > 0 ? texts : ["()"]);
}

function callableText(writer: Writer, signature: FunctionType): string | undefined {
  const { parameters, paramSpec, role, typeParameters } = signature;
  if (typeParameters.length > 0) return undefined;
  const isPlain = !paramSpec && parameters.every((each) => isPositional(each) && !each.hasDefault);
  const types = parameters.map(({ type }) => type);
  const list = isPlain && !types.some(isDynamic) ? applied("", argumentTexts(writer, types)) : "...";
  if (role === "parameterList") return list;
  const home = writer.analysis.file.scope.target.version < 309 ? "typing" : "collections.abc";
  return applied(standardName(writer, home, "Callable"), [list, ...argumentTexts(writer, [returnTypeOf(signature)])]);
}

/** A literal type's value, as an expression. */
export function literalValueText(writer: Writer, literal: LiteralType): string | undefined {
  if (literal.cls.known === "str") return stringLiteral(String(literal.value), quoteOf(writer.analysis.file));
  if (!isEnumLiteral(literal)) return printLiteralValue(literal);
  const owner = className(writer, literal.cls);
  return owner && `${owner}.${literal.value}`;
}

function literalsText(writer: Writer, literals: readonly LiteralType[]): string | undefined {
  const values = literals.map((literal) => literalValueText(writer, literal));
  return applied(standardName(writer, "typing", "Literal"), values);
}

/** The literals share one `Literal[…]`. */
export function armTexts(writer: Writer, arms: readonly Type[]): (string | undefined)[] {
  const literals = arms.filter((arm) => arm.kind === "literal");
  return arms
    .filter((arm) => arm.kind !== "literal" || arm === literals[0])
    .map((arm) => (arm.kind === "literal" ? literalsText(writer, literals) : typeText(writer, arm)));
}

/** In the file's own spelling, with `None` last. */
export function unionText(
  writer: Writer,
  arms: readonly (string | undefined)[],
  usesBars = writesUnionsWithBars(writer.analysis.file),
): string | undefined {
  if (!usesBars) return subscriptedUnionText(writer, arms);
  return arms.includes(undefined) ? undefined : withNoneLast(arms).join(" | ");
}

/** With `Optional` or `Union`, which take anything that can stand in an annotation. */
export function subscriptedUnionText(writer: Writer, arms: readonly (string | undefined)[]): string | undefined {
  const others = arms.filter((arm) => arm !== "None");
  if (arms.length === 1) return arms[0];
  return others.length === 1
    ? applied(standardName(writer, "typing", "Optional"), others)
    : applied(standardName(writer, "typing", "Union"), withNoneLast(arms));
}

function withNoneLast(arms: readonly (string | undefined)[]): (string | undefined)[] {
  return arms.toSorted((left, right) => Number(left === "None") - Number(right === "None"));
}

/** The stubs declare these as classes, but the names that they go by are functions, to which `|` cannot be applied. */
const FUNCTIONS_AT_RUN_TIME = /^(_thread|threading)\.(_?R?[Ll]ock|LockType)$|^multiprocessing\.(queues|synchronize)\./;

export function isClassAtRunTime(type: Type): boolean {
  return type.kind !== "instance" || !FUNCTIONS_AT_RUN_TIME.test(type.cls.known);
}

const USES_BARS = new WeakMap<object, boolean>();

/** Whether the file writes `A | B` rather than `Union[A, B]` and `Optional[A]`, or would if it had a union. */
export function writesUnionsWithBars(file: SourceFile): boolean {
  let usesBars = USES_BARS.get(file.source);
  if (usesBars === undefined) USES_BARS.set(file.source, (usesBars = prefersBars(file)));
  return usesBars;
}

function prefersBars(file: SourceFile): boolean {
  const runsBars = file.isStub || file.scope.target.version >= 310;
  if (!runsBars && !areAnnotationsDeferred(file)) return false;
  const named = file.source.text.match(/\b(Optional|Union)\[/g)?.length ?? 0;
  if (named === 0 && runsBars) return true;
  let bars = 0;
  forEachNode(file.parsed.tree, (node) => {
    const annotation = node.kind === "FunctionDef" ? node.returns : "annotation" in node ? node.annotation : undefined;
    if (annotation && file.source.slice(annotation).includes("|")) bars++;
  });
  return bars > 0 && bars >= named;
}
