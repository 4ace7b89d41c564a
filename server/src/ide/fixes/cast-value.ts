/** Where no check can safely go, says what the value is. */
import { ANY } from "../../types/create";
import { isDynamic } from "../../types/type";
import { armsOf, expandAliases, filterArms } from "../../types/union";
import { typeText } from "../editing/annotation-text";
import { insertion, stringLiteral } from "../editing/layout";
import { importEdits, standardName, writerAt } from "../editing/name-text";
import { quoteAt } from "../guards/empty-value";
import { isEchoed, isStored } from "../guards/site";
import { failingValuesIn } from "./failing-values";
import type { Problem, Proposal } from "./proposal";

export function castValue(problem: Problem): Proposal[] {
  const { analysis } = problem;
  return failingValuesIn(problem).flatMap((failing) => {
    const first = failing[0]?.site;
    if (!first || failing.some(({ site }) => isStored(site) || isEchoed(site))) return [];
    const writer = writerAt(analysis, first.scope, first.node.start);
    const cast = standardName(writer, "typing", "cast");
    const texts = failing.map(({ type, faulty }) => {
      const good = filterArms(expandAliases(type), (arm) => !armsOf(faulty).includes(arm));
      return typeText(writer, armsOf(good).some(isDynamic) ? ANY : analysis.checker.standard.widen(good));
    });
    if (!cast || texts.includes(undefined)) return [];
    const edits = failing.flatMap(({ site }, i) => {
      const text = texts[i] ?? "";
      const isPlain = !writer.hasUnboundName && /^[\w.]+$/.test(text);
      const [open, close] = site.node.kind.startsWith("Yield") ? ["(", "))"] : ["", ")"];
      return [
        insertion(site.node.start, `${cast}(${isPlain ? text : stringLiteral(text, quoteAt(site))}, ${open}`),
        insertion(site.node.end, close),
      ];
    });
    return {
      title: `Cast to ${[...new Set(texts)].map((text) => `\`${text}\``).join(" and ")}, without a check`,
      family: "cast",
      rank: "cast",
      round: Number.MAX_SAFE_INTEGER,
      changes: [{ path: analysis.file.path, edits: [...importEdits(writer), ...edits] }],
    };
  });
}
