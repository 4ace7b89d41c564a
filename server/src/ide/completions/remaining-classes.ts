/** The classes of the arms that a value may still be: in `isinstance(value, …)`, `issubclass`, `type(value) is` and `case`. */
import { knownCallee } from "../../checker/calls/special-calls";
import { shapeOf } from "../../checker/declarations/classes";
import { runtimeInstance, upperBoundOf } from "../../checker/relations/runtime-class";
import { unionOperands } from "../../checker/declarations/meanings";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import { spellClass } from "./literals";
import { above, type Site, textAfterOnLine } from "./site";
import { subjectAt } from "./subjects";

export function remainingClassOffers(site: Site, facts: Facts): Offer[] {
  const parent = above(site);
  if (parent?.kind === "CapturePattern" || parent?.kind === "ValuePattern" || parent?.kind === "ClassPattern") {
    const outer = above(site, 2);
    const listed =
      outer?.kind === "OrPattern"
        ? outer.alternatives.flatMap((each) => (each.kind === "ClassPattern" ? [each.cls] : []))
        : [];
    // Literals and enum members are matched by value.
    const isMatchedByClass = (arm: Type) =>
      arm.kind !== "literal" &&
      !(arm.kind === "instance" && (arm.cls.known === "bool" || shapeOf(site.checker, arm.cls).isEnum));
    const hasParentheses = /^\w*\(/.test(textAfterOnLine(site));
    return classOffers(
      site,
      facts,
      armsIn(site, subjectAt(site, facts, site.path.length - 2)).filter(isMatchedByClass),
      listed,
    ).map((offer) => (hasParentheses ? offer : { ...offer, insertText: `${offer.label}()` }));
  }
  const tested =
    parent?.kind === "Comparison" && parent.left.kind === "Call" && site.node !== parent.left ? parent.left : undefined;
  if (tested?.args[0] && knownCallee(facts.typeOf(tested.callee)) === "type")
    return classOffers(site, facts, armsIn(site, facts.typeOf(tested.args[0].value)), []);
  const at = site.path.findLastIndex((node) => node !== site.node && node.kind !== "Tuple" && node.kind !== "Binary");
  const call = site.path[at - 1];
  const [value, classes] = call?.kind === "Call" ? call.args : [];
  if (call?.kind !== "Call" || !value || !classes || classes !== site.path[at]) return [];
  const known = knownCallee(facts.typeOf(call.callee));
  const arms = armsIn(site, facts.typeOf(value.value));
  const listed = classes.value.kind === "Tuple" ? classes.value.elements : unionOperands(classes.value);
  if (known === "isinstance") return classOffers(site, facts, arms, listed);
  return known === "issubclass"
    ? classOffers(
        site,
        facts,
        arms.flatMap((arm) => (arm.kind === "class" ? armsIn(site, arm.instance) : [])),
        listed,
      )
    : [];
}

function armsIn({ checker }: Site, type: Type | undefined): Type[] {
  return type ? armsOf(expandAliases(type)).flatMap((arm) => armsOf(upperBoundOf(checker, arm))) : [];
}

function classOffers(site: Site, { typeOf }: Facts, arms: readonly Type[], listed: readonly ast.Expression[]): Offer[] {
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
        additionalEdits: spelling.edits,
        describe: () => ({ subject: symbol && { symbol } }),
      },
    ];
  });
}

/** The class that tells the arm apart when the program runs. */
function testableClass({ checker }: Site, arm: Type): ClassInfo | undefined {
  if (arm.kind === "none" || arm.kind === "function" || arm.kind === "overloaded") return undefined;
  const cls = runtimeInstance(checker, arm)?.cls;
  if (!cls || cls.known === "object") return undefined;
  const { isTypedDict, bases } = shapeOf(checker, cls);
  if (isTypedDict) return checker.standard.get("dict");
  return cls.factory === "typing.NewType" ? bases[0]?.cls : cls;
}
