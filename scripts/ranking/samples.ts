// Retypes words of real code, and records the completions on offer with their clues.
import fs from "node:fs";
import { offersAt } from "../../server/src/ide/completions/offers";
import { tokensOf } from "../../server/src/ide/completions/ranking/tokens";
import type { Clues } from "../../server/src/ide/completions/ranking/weights";
import { atSite } from "../../server/src/ide/completions/site";
import { Workspace } from "../../server/src/project/workspace";
import { isTarget, type Site, siteAt } from "../../server/src/ide/semantics/sites";
import { pythonFilesIn } from "./corpus";

export interface Sample {
  readonly place: string;
  /** What the author wrote. */
  readonly word: string;
  /** `new` code ends at the cursor. In code that is being `changed`, only the word is missing. */
  readonly setting: "new" | "changed";
  /** In the order offered. Those that lead whatever the model says have no clues. */
  readonly rows: readonly { readonly name: string; readonly clues: Clues | undefined }[];
}

const WORDS_PER_FILE = 18;
/** The clues about what follows the cursor, which in new code is not there yet. */
const LATER_CLUES = ["beforeSameText", "suitsUse", "failsUse", "leftUnused"];

/** The same places on every run: evenly spaced words of evenly spaced files. */
export function samplesOf(root: string, folder: string, fileCount: number): Sample[] {
  const workspace = new Workspace({ folders: [root], pythonVersion: "3.12" });
  const files = pythonFilesIn(folder).filter((file) => fs.statSync(file).size > 3000);
  return spaced(files, fileCount).flatMap((file) => {
    const text = fs.readFileSync(file, "utf8");
    workspace.open(file, text);
    const samples = spaced(wordsRead(workspace, file), WORDS_PER_FILE).map(({ word, start, useEnd }, i): Sample => {
      const setting = i % 3 === 0 ? "changed" : "new";
      const hidden = setting === "new" ? LATER_CLUES : [];
      workspace.update(file, text.slice(0, start) + text.slice(setting === "new" ? useEnd : start + word.length));
      const rows = atSite(workspace, file, start, { insertGuards: false }, (site) =>
        offersAt(site).offers.map(({ label, clues }) => ({
          name: label.replace(/=$/, ""),
          clues: clues && present(clues, hidden),
        })),
      );
      return { place: `${file}:${text.slice(0, start).split("\n").length}`, word, setting, rows: rows ?? [] };
    });
    workspace.close(file);
    return samples;
  });
}

/** Names, members and arguments' names that are read, and the keywords that start a statement or a value. */
function wordsRead(workspace: Workspace, path: string): { word: string; start: number; useEnd: number }[] {
  const file = workspace.analysisOf(path)?.file;
  if (!file) return [];
  return tokensOf(file.source.text).flatMap(({ word, text, start }) => {
    const site = word !== undefined && text.length > 2 ? siteAt(file, start + 1) : undefined;
    return site && isRead(site, start) ? [{ word: text, start, useEnd: endOfUse(site) ?? start + text.length }] : [];
  });
}

function isRead(site: Site, start: number): boolean {
  const { node, parent } = site;
  if (node.kind === "Identifier")
    return (parent?.node.kind === "Attribute" || parent?.node.kind === "Argument") && !isTarget(site);
  return node.kind === "Name" ? !isTarget(site) : node.start === start && !node.kind.startsWith("Import");
}

/** The end of what the word starts: its members, calls and subscripts, or its argument. Absent if it starts a block. */
function endOfUse({ node, parent }: Site): number | undefined {
  if ("body" in node) return undefined;
  const owner = parent?.node;
  const isChained = owner?.kind === "Attribute" || owner?.kind === "Call" || owner?.kind === "Subscript";
  const goesOn = node.kind === "Identifier" || (isChained && owner.start === node.start);
  return parent && goesOn ? endOfUse(parent) : node.end;
}

function spaced<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.max(1, items.length / count);
  return items.filter((_, i) => Math.floor((i + 0.5) / step + 0.5) > Math.floor((i - 0.5) / step + 0.5));
}

function present(clues: Clues, hidden: readonly string[]): Clues {
  return Object.fromEntries(Object.entries(clues).filter(([clue, value]) => value && !hidden.includes(clue)));
}
