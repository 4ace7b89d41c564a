/** How common a word is in published Python, by what leads up to it. `scripts/ranking/count-words.ts` writes the table. */
import TABLE from "./table.json";

/** For each lead, its words from the commonest down. Each step in level halves the frequency. */
type Table = Readonly<Record<string, Readonly<Record<string, string>>>>;

const levelsByLead = new Map<string, ReadonlyMap<string, number>>();

/** The words that commonly follow the lead, with levels from 1 for the rarest that are counted. */
export function commonWordsAfter(lead: string): ReadonlyMap<string, number> {
  if (!Object.hasOwn(TABLE, lead)) return new Map();
  let levels = levelsByLead.get(lead);
  if (!levels) {
    const rows = Object.entries((TABLE as Table)[lead] ?? {});
    levels = new Map(rows.flatMap(([level, words]) => words.split(" ").map((word) => [word, Number(level)] as const)));
    levelsByLead.set(lead, levels);
  }
  return levels;
}

/** The lead under which the names imported from a module are counted. With no module, that of plain imports. */
export function importLead(module: string | undefined): string {
  return module ? `from ${module} import` : "plain import";
}

/** The level of a standard module: that of its plain import, or of the commonest name that is imported from it. */
export function moduleCommonness(module: string): number {
  const plain = commonWordsAfter(importLead(undefined)).get(module) ?? 0;
  return Math.max(plain, ...commonWordsAfter(importLead(module)).values());
}
