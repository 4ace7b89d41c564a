/** The classes of the arms that a value may still be: in `isinstance(value, …)`, `issubclass`, `type(value) is` and `case`. */
import type * as ast from "../../syntax/tree";
import type { ClassInfo, Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { unionOperands } from "../semantics/annotations";
import { knownCallee } from "../semantics/calls";
import { shapeOf } from "../semantics/classes";
import { runtimeInstance, upperBoundOf } from "../semantics/relations";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import { spellClass } from "./literals";
import { above, type CompletionSite, textAfterOnLine } from "./site";
import { subjectAt } from "./subjects";

export function remainingClassOffers(site: CompletionSite, facts: Facts): Offer[] {
  const parent = above(site);
  if (parent?.kind.endsWith("Pattern")) return parent.kind === "MappingPattern" ? [] : inPattern(site, facts);
  return parent?.kind === "Comparison" ? inTypeComparison(site, facts, parent) : inClassTest(site, facts);
}

function inPattern(site: CompletionSite, facts: Facts): Offer[] {
  const outer = above(site, 2);
  const alternatives = outer?.kind === "OrPattern" ? outer.alternatives : [];
  const listed = alternatives.flatMap((each) => (each.kind === "ClassPattern" ? [each.cls] : []));
  const isMatchedByValue = (arm: Type): boolean =>
    arm.kind === "literal" ||
    (arm.kind === "instance" && (arm.cls.known === "bool" || shapeOf(site.checker, arm.cls).isEnum));
  const arms = armsIn(site, subjectAt(site, facts, site.path.length - 2)).filter((arm) => !isMatchedByValue(arm));
  const offers = classOffers(site, facts, arms, listed);
  const hasParentheses = /^\w*\(/.test(textAfterOnLine(site));
  return hasParentheses ? offers : offers.map((offer) => ({ ...offer, insertText: `${offer.label}()` }));
}

function inTypeComparison(site: CompletionSite, facts: Facts, { left }: ast.Comparison): Offer[] {
  const value = left.kind === "Call" && knownCallee(facts.typeOf(left.callee)) === "type" ? left.args[0] : undefined;
  return value ? classOffers(site, facts, armsIn(site, facts.typeOf(value.value)), []) : [];
}

function inClassTest(site: CompletionSite, facts: Facts): Offer[] {
  const at = site.path.findLastIndex((node) => node !== site.node && node.kind !== "Tuple" && node.kind !== "Binary");
  const call = site.path[at - 1];
  const [value, classes] = call?.kind === "Call" ? call.args : [];
  if (call?.kind !== "Call" || !value || !classes || classes !== site.path[at]) return [];
  const known = knownCallee(facts.typeOf(call.callee));
  const arms = armsIn(site, facts.typeOf(value.value));
  const instances = arms.flatMap((arm) => (arm.kind === "class" ? armsIn(site, arm.instance) : []));
  const listed = classes.value.kind === "Tuple" ? classes.value.elements : unionOperands(classes.value);
  return classOffers(site, facts, known === "isinstance" ? arms : known === "issubclass" ? instances : [], listed);
}

function armsIn({ checker }: CompletionSite, type: Type | undefined): Type[] {
  return type ? armsOf(expandAliases(type)).flatMap((arm) => armsOf(upperBoundOf(checker, arm))) : [];
}

function classOffers(
  site: CompletionSite,
  { typeOf }: Facts,
  arms: readonly Type[],
  listed: readonly ast.Expression[],
): Offer[] {
  const given = listed.filter((node) => node !== site.node).map(typeOf);
  const isGiven = (cls: ClassInfo) =>
    given.some((type) => type.kind === "class" && runtimeInstance(site.checker, type.instance)?.cls === cls);
  return [...new Set(arms.flatMap((arm) => testableClass(site, arm) ?? []))].flatMap((cls): Offer[] => {
    const spelling = isGiven(cls) ? undefined : spellClass(site, cls);
    const symbol = cls.outerScope.symbols.get(cls.name);
    if (!spelling) return [];
    return [
      {
        label: spelling.text,
        kind: "class",
        ...spelling.importing,
        describe: () => ({ subject: symbol && { symbol } }),
      },
    ];
  });
}

/** The class that tells the arm apart when the program runs. */
function testableClass({ checker }: CompletionSite, arm: Type): ClassInfo | undefined {
  if (arm.kind === "none" || arm.kind === "function" || arm.kind === "overloaded") return undefined;
  const cls = runtimeInstance(checker, arm)?.cls;
  if (!cls || cls.known === "object") return undefined;
  const { isTypedDict, bases } = shapeOf(checker, cls);
  if (isTypedDict) return checker.standard.get("dict");
  return cls.factory === "typing.NewType" ? bases[0]?.cls : cls;
}
