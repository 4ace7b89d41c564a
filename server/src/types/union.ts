import { MAX_ALIAS_EXPANSIONS, MAX_STRUCTURAL_ARMS } from "../limits";
import { classOf, declaredLiteral, LITERAL_STRING, NEVER, nominalInstance, NONE, OPEN, UNKNOWN } from "./create";
import { depthOf, flagsOf, intern, nextId } from "./intern";
import { isSameType } from "./same";
import { type ClassInfo, type Guess, Has, type Type, type UnionType } from "./type";

let lastMark = 0;

/** Flattens, drops repeats and `Never`, and lets a class absorb its literals. The arms keep the order given. */
export function unionOf(types: readonly Type[]): Type {
  const first = types[0];
  if (!first) return NEVER;
  if (types.length === 1 || (types.length === 2 && first === types[1])) return first;
  const mark = ++lastMark;
  let arms: Type[] = [];
  for (const type of types) {
    if (type.kind === "union") for (const arm of type.arms) addArm(arms, arm, mark);
    else if (type.kind !== "never") addArm(arms, type, mark);
  }
  if (arms.some(isAbsorbable)) arms = absorbLiterals(arms, mark);
  if (arms.length > 1 && arms.some(isComposite)) arms = withoutEquivalents(arms);
  return unionOfDistinct(arms);
}

function addArm(arms: Type[], arm: Type, mark: number): void {
  const identity = arm.kind === "literal" ? declaredLiteral(arm) : arm;
  if (identity.mark === mark) return;
  identity.mark = mark;
  arms.push(arm);
}

function isAbsorbable(arm: Type): boolean {
  return arm.kind === "literal" || arm.kind === "literalString";
}

function isComposite(arm: Type): boolean {
  return (arm.flags & Has.Structure) !== 0 && arm.kind !== "literal" && arm.kind !== "unknown";
}

function absorbLiterals(arms: Type[], mark: number): Type[] {
  const classes: ClassInfo[] = [];
  const booleans: Type[] = [];
  for (const arm of arms) {
    if (arm.kind === "instance") classes.push(arm.cls);
    else if (arm.kind === "literal" && arm.cls.known === "bool") booleans.push(arm);
  }
  if (classes.length === 0 && booleans.length < 2 && LITERAL_STRING.mark !== mark) return arms;
  const kept: Type[] = [];
  for (const arm of arms) {
    if (arm.kind === "literalString" && classes.some((cls) => cls.known === "str")) continue;
    if (arm.kind !== "literal") kept.push(arm);
    else if (classes.includes(arm.cls) || (arm.cls.known === "str" && LITERAL_STRING.mark === mark)) continue;
    else if (booleans.length < 2 || arm.cls.known !== "bool") kept.push(arm);
    else if (arm === booleans[0]) kept.push(nominalInstance(arm.cls));
  }
  return kept;
}

function withoutEquivalents(arms: Type[]): Type[] {
  if (arms.length > MAX_STRUCTURAL_ARMS) return arms;
  const kept: Type[] = [];
  for (const arm of arms) {
    const isRepeat = (other: Type): boolean => other.kind === arm.kind && isSameType(other, arm);
    if (arm.kind === "literal" || arm.kind === "unknown" || !kept.some(isRepeat)) kept.push(arm);
  }
  return kept;
}

/** For arms that are known to need no tidying, such as some of another union's. */
export function unionOfDistinct(arms: readonly Type[]): Type {
  return arms.length > 1 ? intern("|", arms, makeUnion) : (arms[0] ?? NEVER);
}

function makeUnion(_: string, arms: readonly Type[]): UnionType {
  let flags = flagsOf(arms) | Has.Structure;
  for (const arm of arms) {
    if (arm.kind === "alias") flags |= Has.AliasOnTop;
    else if (arm === OPEN) flags |= Has.OpenOnTop;
    else if (arm.kind === "unknown" && arm.guess) flags |= Has.GuessOnTop;
  }
  return {
    kind: "union",
    id: nextId(),
    youth: nextId(),
    flags,
    depth: depthOf(arms),
    derived: undefined,
    mark: 0,
    cache: undefined,
    arms,
  };
}

export function armsOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.arms : type.kind === "never" ? [] : [type];
}

export function mapArms(type: Type, map: (arm: Type) => Type): Type {
  if (type.kind !== "union") return type.kind === "never" ? type : map(type);
  const mapped: Type[] = [];
  let isSubset = true;
  for (const arm of type.arms) {
    const result = map(arm);
    if (result.kind === "never") continue;
    if (result !== arm) isSubset = false;
    mapped.push(result);
  }
  if (!isSubset) return unionOf(mapped);
  return mapped.length === type.arms.length ? type : unionOfDistinct(mapped);
}

export function filterArms(type: Type, keep: (arm: Type) => boolean): Type {
  return mapArms(type, (arm) => (keep(arm) ? arm : NEVER));
}

export function optionalOf(type: Type): Type {
  return unionOf([type, NONE]);
}

export function withoutNone(type: Type): Type {
  return filterArms(type, (arm) => arm.kind !== "none");
}

/** `type[A | B]` is `type[A] | type[B]`. */
export function classOfEach(instance: Type): Type {
  return mapArms(expandAliases(instance), (arm) => classOf(arm.kind === "literal" ? nominalInstance(arm.cls) : arm));
}

/** Replaces references to recursive aliases by their values, until neither the type nor any arm is one. */
export function expandAliases(type: Type): Type {
  for (let round = 0; type.flags & Has.AliasOnTop; round++) {
    type = mapArms(type, (arm) =>
      arm.kind !== "alias" ? arm : round < MAX_ALIAS_EXPANSIONS ? arm.alias.expand(arm.args) : UNKNOWN,
    );
  }
  return type;
}

/** The arms that a person sees. */
export function shownArms(type: Type): readonly Type[] {
  const arms = armsOf(type);
  return type.kind === "union" && arms.some(isUnprinted) ? arms.filter((arm) => !isUnprinted(arm)) : arms;
}

function isUnprinted(arm: Type): boolean {
  return arm === OPEN || (arm.kind === "unknown" && arm.guess !== undefined);
}

/** The reasons for which the type is a guess. */
export function guessesOf(type: Type): Guess[] {
  return type.flags & Has.GuessOnTop ? armsOf(type).flatMap((arm) => (arm.kind === "unknown" && arm.guess) || []) : [];
}

export function isGuess(type: Type): boolean {
  return (type.flags & Has.GuessOnTop) !== 0;
}

/** Whether the type is a guess that a use has to let pass, given which of its arms suit that use. */
export function suitsAsGuess(type: Type, suits: (arm: Type) => boolean): boolean {
  if (!isGuess(type)) return false;
  const suiting = shownArms(type).filter(suits);
  if (guessesOf(type).some(({ excusesNone }) => excusesNone)) return suiting.length > 0;
  return suiting.some((arm) => arm !== NONE) && suiting.includes(NONE) === armsOf(type).includes(NONE);
}

export function withoutOpen(type: Type): Type {
  return type.flags & Has.OpenOnTop ? filterArms(type, (arm) => arm !== OPEN) : type;
}

/** Of a guess, the arms that suit a use, if any does, and a `None` that is not excused. Any other type stays whole. */
export function suitingArms(type: Type, suits: (arm: Type) => boolean): Type {
  if (!isGuess(type)) return type;
  const keepsNone = !guessesOf(type).some(({ excusesNone }) => excusesNone);
  const kept = filterArms(type, (arm) => isUnprinted(arm) || (arm === NONE && keepsNone) || suits(arm));
  if (armsOf(kept).every((arm) => arm === NONE || isUnprinted(arm))) return type;
  return isSettled(kept) ? unionOfDistinct(shownArms(kept)) : kept;
}

/** As `mapArms`, for a use of the value. What a guess gives is a guess only if there was more than one arm to ask. */
export function mapUsedArms(type: Type, map: (arm: Type) => Type): Type {
  return mapArms(type, isGuess(type) && isSettled(type) ? (arm) => (isUnprinted(arm) ? NEVER : map(arm)) : map);
}

function isSettled(guess: Type): boolean {
  return shownArms(guess).filter((arm) => arm !== NONE).length === 1;
}
