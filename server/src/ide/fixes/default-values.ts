/** The values that a `None` may stand for, likeliest first. Whether one has the right type is for the recheck to tell. */
import { NONE } from "../../types/create";
import { type InstanceType, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf, expandAliases, filterArms } from "../../types/union";
import { addImports } from "../editing/add-import";
import { hasNode } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { className, importEdits, writerAt } from "../editing/name-text";
import { emptyValueText, isScalarText, rejectsEmptyValue } from "../guards/empty-value";
import { precedentsFor } from "../guards/precedents";
import type { Rank } from "../guards/rank";
import { isAddedTo, parameterOf, textOf, type TracedSite } from "../guards/site";
import { resultOfCall, signaturesOfCallee } from "../semantics/calls";
import { classObject, classOfValue, defaultInstance, shapeOf } from "../semantics/classes";
import { memberOf, ownMemberNames } from "../semantics/members";
import { resolveName, symbolType } from "../semantics/names";
import { operandsOf } from "../semantics/operations";
import { isAssignable } from "../semantics/relations";

export interface DefaultValue {
  readonly text: string;
  readonly imports: readonly TextEdit[];
  readonly rank: Rank;
  /** Working it out may run code. */
  readonly hasEffects: boolean;
}

/** Those that the code has for this very purpose. */
export function valuesShownFor(subject: TracedSite): DefaultValue[] {
  return [...usedElsewhere(subject), ...namedAlike(subject, wantedTypeOf(subject))];
}

/** Those that follow from the type alone. */
export function valuesMadeUpFor(subject: TracedSite, uses: readonly TracedSite[]): DefaultValue[] {
  const wanted = wantedTypeOf(subject);
  const arms = wanted ? armsOf(wanted) : typesShownBy(subject, uses);
  const plainest = arms.flatMap((arm) => plainestValueOf(subject, uses, arm));
  return [...arms.flatMap((arm) => standardStream(subject, arm)), ...plainest.slice(0, 1)];
}

function wantedTypeOf({ trace, node }: TracedSite): Type | undefined {
  const wanted = filterArms(expandAliases(trace.types.get(node) ?? NONE), (arm) => arm !== NONE && !isDynamic(arm));
  return wanted.kind === "never" ? undefined : wanted;
}

function plain(text: string): DefaultValue {
  return { text, imports: [], rank: "evidentValue", hasEffects: false };
}

/** What the file fills the same attribute, or a parameter like this one, with. */
function usedElsewhere(subject: TracedSite): DefaultValue[] {
  const precedent = precedentsFor(subject).find((each) => each.action === "fill");
  if (!precedent?.isAlone) return [];
  const written = textOf(subject, precedent.value);
  // It goes on one line, which a comment or a string of several lines would not survive.
  if (/#|"""|'''|\\[\r\n]/.test(written)) return [];
  const text = written.replace(/,?\s*[\r\n]\s*(?=[)\]}])|(?<=[([{])\s*[\r\n]\s*/g, "").replace(/\s*[\r\n]\s*/g, " ");
  if (
    /,\s*[\r\n]\s*\)/.test(written) &&
    hasNode(precedent.value, (node) => node.kind === "Tuple" && node.elements.length === 1)
  )
    return [];
  return [{ ...plain(text), hasEffects: hasNode(precedent.value, ({ kind }) => kind === "Call" || kind === "Await") }];
}

/** For the parameter `timeout`: `self.timeout`, `self.default_timeout`, `DEFAULT_TIMEOUT` or `config.timeout`. */
function namedAlike(subject: TracedSite, wanted: Type | undefined): DefaultValue[] {
  const { checker } = subject.analysis;
  const parameter = parameterOf(subject);
  const definition = parameter?.scope.node;
  if (!parameter || definition?.kind !== "FunctionDef") return [];
  const name = parameter.node.name.text;
  const defaults = [
    `default_${name}`,
    `_default_${name}`,
    `DEFAULT_${name.toUpperCase()}`,
    `_DEFAULT_${name.toUpperCase()}`,
  ];
  const suits = (type: Type | undefined): boolean =>
    type !== undefined &&
    !armsOf(type).includes(NONE) &&
    (wanted ? isAssignable(checker, type, wanted) : type.kind !== "function");
  const typeOfName = (word: string): Type | undefined => {
    const symbol = resolveName(checker, parameter.scope, word);
    return symbol && symbolType(checker, symbol);
  };
  const members = definition.parameters.flatMap((other, i) => {
    const owner = other === parameter.node ? undefined : typeOfName(other.name.text);
    // A constructor is where its own attribute of that name comes from.
    const isUnmade = i === 0 && definition.name.text === "__init__";
    const words = isUnmade ? defaults : i === 0 ? [...defaults, name, `_${name}`] : [name];
    const isDefault = (word: string): boolean => {
      const { declaration, type } = (owner && memberOf(checker, owner, word)) ?? {};
      return declaration !== undefined && (i === 0 || !declaration.owner.known) && suits(type);
    };
    return words.filter(isDefault).map((word) => `${other.name.text}.${word}`);
  });
  const assigned = (text: string): boolean =>
    new RegExp(`${text.replace(".", "\\.")}\\s*(:[^=\\n]+)?=\\s*${name}\\b`).test(textOf(subject, definition));
  return [
    ...members.filter((text) => !assigned(text)).map((text) => ({ ...plain(text), hasEffects: true })),
    ...defaults.filter((word) => suits(typeOfName(word))).map(plain),
  ];
}

/** With no annotation: what the value is passed as or joined to, or else the first built-in that has all that is asked of it. */
function typesShownBy({ analysis: { checker }, trace }: TracedSite, uses: readonly TracedSite[]): Type[] {
  const builtIns = ["list", "dict", "set", "str"].map((name) => defaultInstance(checker, checker.standard.get(name)));
  const members = uses.flatMap((use) => memberNeededBy(use) ?? []);
  const byMembers = builtIns.filter(
    (type) => members.length > 0 && members.every((name) => memberOf(checker, type, name)),
  );
  const byPartner = uses.flatMap(({ node, ancestors: [parent, call] }): readonly Type[] => {
    const other = parent && operandsOf(parent).find((operand) => operand !== node);
    if (other)
      return "operator" in parent && /^[+|]$/.test(parent.operator) ? armsOf(trace.types.get(other) ?? NONE) : [];
    const parameter =
      parent?.kind === "Argument" && call?.kind === "Call" ? trace.calls.get(call)?.parameters.get(parent) : undefined;
    const wanted = parameter?.type ?? trace.expected.get(node);
    // A protocol is asked for by its members, and any built-in that has them will do.
    return armsOf(wanted ?? NONE).flatMap((arm) => {
      const names =
        arm.kind === "instance" && shapeOf(checker, arm.cls).isProtocol ? ownMemberNames(checker, arm.cls) : undefined;
      return names
        ? builtIns.filter((type) => names.every((name) => name === "__slots__" || memberOf(checker, type, name)))
        : [arm];
    });
  });
  return [...byMembers.slice(0, 1), ...byPartner];
}

function memberNeededBy({ node, ancestors: [parent] }: TracedSite): string | undefined {
  if (parent?.kind === "Attribute") return parent.name.text;
  const isReadByKey =
    parent?.kind === "Subscript"
      ? parent.value === node && parent.index.kind !== "Slice"
      : parent?.kind === "Argument" && parent.star === "**";
  if (isReadByKey) return "keys";
  const isGoneThrough =
    ((parent?.kind === "For" || parent?.kind === "ComprehensionClause") && parent.iterable === node) ||
    parent?.kind === "Starred" ||
    (parent?.kind === "Argument" && parent.star === "*") ||
    (parent?.kind === "Comparison" &&
      parent.links.some(({ operator, right }) => right === node && operator.endsWith("in")));
  return isGoneThrough ? "__iter__" : undefined;
}

/** The empty value, the class that bounds a `type[…]`, or an instance that is made with no arguments. */
function plainestValueOf(subject: TracedSite, uses: readonly TracedSite[], arm: Type): DefaultValue[] {
  const { analysis, scope, node } = subject;
  const empty = emptyValueText(subject, arm);
  if (empty) {
    if (uses.some(rejectsEmptyValue) && !uses.some(isAddedTo)) return [];
    return [{ ...plain(empty), rank: rankOfEmpty(subject, empty, uses) }];
  }
  const isMade = arm.kind === "instance" && canBeMadeEmpty(subject, arm);
  const instance = isMade ? arm : arm.kind === "class" ? arm.instance : undefined;
  const cls = instance && classOfValue(analysis.checker, instance);
  const writer = writerAt(analysis, scope, node.start);
  const name =
    cls && cls.known !== "object" && !shapeOf(analysis.checker, cls).isProtocol ? className(writer, cls) : undefined;
  if (!name || writer.hasUnboundName) return [];
  const isCollection = isMade && memberOf(analysis.checker, arm, "__len__") !== undefined;
  const rank = isCollection ? "evidentValue" : !isMade || INTERCHANGEABLE.test(name) ? "guessedValue" : "alternative";
  return [
    {
      text: isMade ? `${name}()` : name,
      imports: importEdits(writer),
      rank,
      hasEffects: isMade,
    },
  ];
}

/** Zero changes nothing in a sum. As a limit, a size or a count, it would make a wrong result out of a crash. */
function rankOfEmpty(subject: TracedSite, empty: string, uses: readonly TracedSite[]): Rank {
  if (uses.some(isAddedTo)) return "evidentValue";
  if (!parameterOf(subject)) {
    // A cache is filled with what is worked out for it, so an empty one would be a wrong answer for good.
    const isCache = subject.ancestors[0]?.kind === "Return" || precedentsFor(subject)[0]?.action === "fill";
    return isCache || isScalarText(empty) ? "alternative" : "guessedValue";
  }
  if (!isScalarText(empty)) return "evidentValue";
  const isSummed = ({ ancestors: [parent] }: TracedSite): boolean =>
    (parent?.kind === "Binary" || parent?.kind === "AugmentedAssign") && /^[-+|]$/.test(parent.operator);
  if (empty === "False" || uses.some(isSummed)) return "guessedValue";
  if (empty.startsWith("0")) return "alternative";
  const isRead = ({ ancestors: [parent] }: TracedSite): boolean =>
    parent?.kind === "Attribute" && parent.name.text !== "join";
  return uses.every(isRead) ? "guessedValue" : "doubtfulValue";
}

/** By custom, a text stream that is not given is the standard one, as for `print`. */
function standardStream(subject: TracedSite, arm: Type): DefaultValue[] {
  const { analysis, scope, node } = subject;
  const name = parameterOf(subject)?.node.name.text ?? "";
  const stream = /^(err|stderr)$/.test(name)
    ? "stderr"
    : /^(file|stream|out|output|stdout)$/.test(name)
      ? "stdout"
      : undefined;
  if (!stream || !isInstanceOf(arm, "typing.TextIO") || /\.read\w*\(/.test(textOf(subject, subject.home.node)))
    return [];
  const imports = resolveName(analysis.checker, scope, "sys")
    ? []
    : addImports(analysis, [{ module: "sys" }], node.start);
  return [{ ...plain(`sys.${stream}`), imports, rank: "guessedValue" }];
}

/** Classes of which any fresh instance will do. A fresh `User` or `Order` is nobody's. */
const INTERCHANGEABLE =
  /(Options|Config\w*|Settings|Param\w*|Context|Session|Client|Namespace|Random|IO|State|Cache|Registry|Manager|Factory|Parser|Formatter|Policy|Style|Console|Logger|Clock)$/;

/** Standard classes, other than collections, whose plain instance is a fresh start and not some particular value. */
const FRESH_STANDARD_CLASSES = /^(argparse\.Namespace|types\.SimpleNamespace|random\.Random|_?io\.(String|Bytes)IO)$/;

function canBeMadeEmpty({ analysis: { checker } }: TracedSite, instance: InstanceType): boolean {
  const { cls } = instance;
  const made = classObject(checker, cls);
  if (shapeOf(checker, cls).hasUnknownBase || !resultOfCall(checker, made, [])) return false;
  if (memberOf(checker, instance, "__len__") || FRESH_STANDARD_CLASSES.test(cls.known)) return true;
  // A constructor that takes any keywords, like that of a database model, makes a blank record and not a usable default.
  const takesAnything = signaturesOfCallee(checker, made).some(({ parameters }) =>
    parameters.some(({ mode }) => mode === "keywords"),
  );
  return !cls.known && !takesAnything;
}
