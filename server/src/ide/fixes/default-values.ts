/** The values that a `None` may stand for, likeliest first. Whether one has the right type is for the recheck to tell. */
import { NONE } from "../../types/create";
import { type InstanceType, isDynamic, type Type } from "../../types/type";
import { armsOf, expandAliases, filterArms } from "../../types/union";
import { hasNode } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { className, importEdits, writerAt } from "../editing/name-text";
import { emptyValueText, isScalarText, rejectsEmptyValue } from "../guards/empty-value";
import { precedentsFor } from "../guards/precedents";
import { isAddedTo, parameterOf, textOf, type TracedSite } from "../guards/site";
import { resultOfCall, signaturesOfCallee } from "../semantics/calls";
import { classObject, classOfValue, defaultInstance, shapeOf } from "../semantics/classes";
import { memberOf } from "../semantics/members";
import { resolveName, symbolType } from "../semantics/names";
import { isAssignable } from "../semantics/relations";

export interface DefaultValue {
  readonly text: string;
  readonly imports: readonly TextEdit[];
  /** It has the right type, but nothing shows that it is the right value. */
  readonly isGuess: boolean;
  /** Working it out may run code. */
  readonly hasEffects: boolean;
}

export function defaultValuesFor(subject: TracedSite, uses: readonly TracedSite[]): DefaultValue[] {
  const type = expandAliases(subject.trace.types.get(subject.node) ?? NONE);
  const wanted = filterArms(type, (arm) => arm !== NONE && !isDynamic(arm));
  const arms = wanted.kind === "never" ? typesShownBy(subject, uses) : armsOf(wanted);
  return [
    ...usedElsewhere(subject),
    ...namedAlike(subject, wanted.kind === "never" ? undefined : wanted),
    ...arms.flatMap((arm) => plainestValueOf(subject, uses, arm)).slice(0, 1),
  ];
}

function plain(text: string): DefaultValue {
  return { text, imports: [], isGuess: false, hasEffects: false };
}

/** What the file fills the same attribute, or a parameter like this one, with. */
function usedElsewhere(subject: TracedSite): DefaultValue[] {
  const precedent = precedentsFor(subject).find((each) => each.action === "fill");
  if (!precedent?.isAlone) return [];
  const text = textOf(subject, precedent.value)
    .replace(/,?\s*[\r\n]\s*(?=[)\]}])/g, "")
    .replace(/(?<=[([{])\s*[\r\n]\s*/g, "")
    .replace(/\s*[\r\n]\s*/g, " ");
  const original = textOf(subject, precedent.value);
  if (original.includes("#") || /"""|'''|\\[\r\n]/.test(original)) return [];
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
    const isKnown = owner && !isDynamic(owner) && !classOfValue(checker, owner)?.known;
    return words
      .filter(
        (word) => isKnown && memberOf(checker, owner, word)?.declaration && suits(memberOf(checker, owner, word)?.type),
      )
      .map((word) => `${other.name.text}.${word}`);
  });
  const assigned = (text: string): boolean =>
    new RegExp(`${text.replace(".", "\\.")}\\s*(:[^=\\n]+)?=\\s*${name}\\b`).test(textOf(subject, definition));
  return [
    ...members.filter((text) => !assigned(text)).map((text) => ({ ...plain(text), hasEffects: true })),
    ...defaults.filter((word) => suits(typeOfName(word))).map(plain),
  ];
}

/** With no annotation, the first built-in collection or string that has everything that is asked of the value. */
function typesShownBy({ analysis: { checker } }: TracedSite, uses: readonly TracedSite[]): Type[] {
  const members = uses.map(memberNeededBy);
  const byKey = uses.some(
    ({ node, ancestors: [parent] }) =>
      (parent?.kind === "Subscript" && parent.value === node) || (parent?.kind === "Argument" && parent.star === "**"),
  );
  const candidates = (byKey ? ["dict"] : ["list", "dict", "set", "str"]).map((name) =>
    defaultInstance(checker, checker.standard.get(name)),
  );
  const known = members.filter((name) => name !== undefined);
  return known.length > 0 || byKey
    ? candidates.filter((type) => known.every((name) => memberOf(checker, type, name))).slice(0, 1)
    : [];
}

function memberNeededBy({ node, ancestors: [parent] }: TracedSite): string | undefined {
  if (parent?.kind === "Attribute") return parent.name.text;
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
    if (uses.some((use) => rejectsEmptyValue(use) && !isAddedTo(use))) return [];
    return [{ ...plain(empty), isGuess: isScalarText(empty) && !uses.some(isAddedTo) }];
  }
  const isMade = arm.kind === "instance" && canBeMadeEmpty(subject, arm);
  const instance = isMade ? arm : arm.kind === "class" ? arm.instance : undefined;
  const cls = instance && classOfValue(analysis.checker, instance);
  const writer = writerAt(analysis, scope, node.start);
  const name =
    cls && cls.known !== "object" && !shapeOf(analysis.checker, cls).isProtocol ? className(writer, cls) : undefined;
  if (!name || writer.hasUnboundName) return [];
  const isCollection = memberOf(analysis.checker, arm, "__len__") !== undefined;
  return [
    { text: isMade ? `${name}()` : name, imports: importEdits(writer), isGuess: !isCollection, hasEffects: isMade },
  ];
}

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
