// Writes the table of common words: `npx tsx scripts/ranking/count-words.ts FOLDER` (see corpus.ts for the folder).
//
// It counts each word with what leads up to it, and each import of a standard name. Every project weighs the same,
// whatever its size, and a pair is kept only if many projects have it, so that no project's own vocabulary gets in.
import fs from "node:fs";
import path from "node:path";
import { importLead } from "../../server/src/ide/common-words/common-words";
import { leadsOf, tokensOf } from "../../server/src/ide/completions/ranking/tokens";
import { skim } from "../../server/src/project/skim";
import { bundledStubs } from "../../server/src/project/stubs/stub-pack";
import { projectFolders, pythonFilesIn } from "./corpus";

const OUTPUT = path.join(__dirname, "../../server/src/ide/common-words/table.json");
/** Fewer projects are asked of a standard module's names, which cannot be any one project's own. */
const LEAST_PROJECTS = { standard: 3, other: 12 };
/** Level 1 starts at this many uses in a million words. */
const LOWEST_FREQUENCY = 2;

const isStandard = (module: string): boolean => bundledStubs().lifetimeOf(module) !== undefined;

interface Pair {
  readonly lead: string;
  readonly word: string;
  readonly leastProjects: number;
}

function* pairsIn(text: string): Generator<Pair> {
  const tokens = tokensOf(text);
  for (const [i, { word }] of tokens.entries()) {
    if (word === undefined) continue;
    const { token, receiver } = leadsOf(tokens, i);
    // Nothing is completed where a name is being made up.
    if (!["def", "class", "as", "import", "from"].includes(token))
      yield { lead: token, word, leastProjects: LEAST_PROJECTS.other };
    if (receiver && isStandard(receiver.replace("path.", "os.path.").slice(0, -1)))
      yield { lead: receiver, word, leastProjects: LEAST_PROJECTS.standard };
  }
  for (const { from, name } of skim("", text).imports)
    if (isStandard(from || name)) yield { lead: importLead(from), word: name, leastProjects: LEAST_PROJECTS.standard };
}

const folders = projectFolders(process.argv[2] ?? ".");
const totals = new Map<string, Pair & { projects: Set<string>; perMillion: number }>();
for (const folder of folders) {
  const pairs = pythonFilesIn(folder).flatMap((file) => [...pairsIn(fs.readFileSync(file, "utf8"))]);
  for (const pair of pairs) {
    const key = `${pair.lead} ${pair.word}`;
    const total = totals.get(key) ?? { ...pair, projects: new Set(), perMillion: 0 };
    totals.set(key, total);
    total.projects.add(folder);
    total.perMillion += 1e6 / pairs.length / folders.length;
  }
}

const table: Record<string, Record<number, string>> = {};
const kept = [...totals.values()].filter(
  (each) => each.projects.size >= each.leastProjects && each.perMillion >= LOWEST_FREQUENCY,
);
for (const { lead, word, perMillion } of kept.sort((a, b) => b.perMillion - a.perMillion)) {
  const level = 1 + Math.floor(Math.log2(perMillion / LOWEST_FREQUENCY));
  const row = (table[lead] ??= {});
  row[level] = row[level] ? `${row[level]} ${word}` : word;
}
const rows = Object.keys(table)
  .sort()
  .map((lead) => `  ${JSON.stringify(lead)}: ${JSON.stringify(table[lead])}`);
fs.writeFileSync(OUTPUT, `{\n${rows.join(",\n")}\n}\n`);
console.log(`${kept.length} words under ${rows.length} leads, from ${folders.length} projects`);
