/** The `Literal` values and enum members that are still possible. */
import { enumMembers, literalArms } from "../../checker/libraries/enums";
import { upperBoundOf } from "../../checker/relations/runtime-class";
import { MAX_LITERAL_COMPLETIONS } from "../../limits";
import type * as ast from "../../syntax/tree";
import { literalOf } from "../../types/create";
import { printLiteralValue } from "../../types/print";
import { isEnumLiteral, type LiteralType, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { className, importEdits, writerAt } from "../name-text";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import { above, type Site } from "./site";
import { stringOfferAt } from "./strings";

export interface LiteralOffers {
  readonly specific: Offer[];
  /** `None`, `True` and `False`, which fit so often that a variable that fits is the better guess. */
  readonly constants: Offer[];
}

export function literalOffers(site: Site, facts: Facts, expected: Type | undefined): LiteralOffers {
  const arms = expected ? armsOf(expected).flatMap((arm) => valuesOf(site, arm)) : [];
  const listed = valuesListedBeside(site).map(facts.typeOf);
  const isListed = (arm: Type): boolean =>
    listed.some((other) =>
      arm.kind === "literal" && other.kind === "literal"
        ? arm.cls === other.cls && arm.value === other.value
        : arm === other,
    );
  const inQuotes = stringOfferAt(site);
  const spell = enumSpeller(site);
  const specific: Offer[] = [];
  const constants: Offer[] = [];
  for (const arm of arms.filter((each) => !isListed(each)).slice(0, MAX_LITERAL_COMPLETIONS)) {
    if (arm.kind === "literal" && (arm.cls.known === "str" || arm.cls.known === "bytes")) {
      const offer = inQuotes(String(arm.value), arm.cls.known === "bytes");
      if (offer) specific.push({ ...offer, kind: "literal" });
    } else if (site.node.kind === "String") continue;
    else if (arm.kind === "none") constants.push({ label: "None", kind: "keyword" });
    else if (arm.kind !== "literal") continue;
    else if (isEnumLiteral(arm)) specific.push(...spell(arm));
    else if (arm.cls.known === "bool") constants.push({ label: printLiteralValue(arm), kind: "keyword" });
    else specific.push({ label: printLiteralValue(arm), kind: "literal" });
  }
  return { specific, constants };
}

function valuesOf(site: Site, type: Type): readonly Type[] {
  const { checker } = site;
  if (type.kind === "variable")
    return armsOf(upperBoundOf(checker, type)).flatMap((arm) => (arm.kind === "variable" ? [] : valuesOf(site, arm)));
  if (type.kind !== "instance") return [type];
  return (
    literalArms(checker, type) ?? [...enumMembers(checker, type.cls).keys()].map((name) => literalOf(type.cls, name))
  );
}

/** The other values of `x in (…)`, of a set, of a dict's keys, or of `case a | b`. */
function valuesListedBeside(site: Site): readonly ast.Expression[] {
  const [parent, outer] = [above(site), above(site, 2)];
  const others = (nodes: readonly (ast.Expression | undefined)[]) =>
    nodes.filter((node) => node !== undefined).filter((node) => node !== site.node);
  if (outer?.kind === "OrPattern")
    return others(outer.alternatives.map((each) => (each.kind === "ValuePattern" ? each.value : undefined)));
  if (parent?.kind === "Dict")
    return parent.entries.some(({ key }) => key === site.node) ? others(parent.entries.map(({ key }) => key)) : [];
  const isSequence = parent?.kind === "Tuple" || parent?.kind === "List";
  return parent?.kind === "Set" || (isSequence && outer?.kind === "Comparison") ? others(parent.elements) : [];
}

/** Names each enum once, with the import that it may need. */
function enumSpeller(site: Site): (member: LiteralType) => Offer[] {
  const spellings = new Map<LiteralType["cls"], ClassSpelling | undefined>();
  return (member) => {
    if (!spellings.has(member.cls)) spellings.set(member.cls, spellClass(site, member.cls));
    const owner = spellings.get(member.cls);
    return owner ? [{ label: `${owner.text}.${member.value}`, kind: "enumMember", additionalEdits: owner.edits }] : [];
  };
}

export interface ClassSpelling {
  readonly text: string;
  readonly edits: Offer["additionalEdits"];
}

/** How code that runs at the site can name the class. */
export function spellClass(site: Site, cls: LiteralType["cls"]): ClassSpelling | undefined {
  const writer = writerAt(site, site.scope, site.word.start);
  const text = className(writer, cls);
  // The value is used when the code runs, so an import for checkers alone will not do.
  writer.imports.push(...writer.typeOnlyImports.splice(0));
  return text === undefined ? undefined : { text, edits: importEdits(writer) };
}
