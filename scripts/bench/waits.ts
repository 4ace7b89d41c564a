// What a person waits for, measured in the same way for Taipan and for each peer.
import fs from "node:fs";
import { type Check, finishedCheck } from "./check";
import type { Checker } from "./checkers";
import { type Corpus, evenlySpread, replaced, type Site, sitesIn } from "./corpus";
import { Editor } from "./editor";
import { median, millisecondsOf, scratchFolder } from "./tools";

export type Figures = Record<string, number>;

const EDITS = 20;
const CHECKED_EDITS = 5;

/** All but the first start of the editor share one cache folder, as they would on a user's machine. */
export async function measureWaits(checker: Checker, corpus: Corpus): Promise<Figures> {
  const sites = evenlySpread(sitesIn(corpus).attributes, EDITS);
  const cache = scratchFolder();
  return {
    ...checkFigures(checker, corpus, sites, cache),
    "start with no cache, ms": await startTime(checker, corpus, scratchFolder()),
    "start to diagnostics, ms": await startTime(checker, corpus, cache),
    ...(await typingFigures(checker, corpus, sites, cache)),
  };
}

function checkFigures(checker: Checker, corpus: Corpus, sites: readonly Site[], cache: string): Figures {
  if (sites.length === 0) throw new Error(`${corpus.file} reads no attribute, so there is nothing to edit`);
  const checkEdited = (file: string, edit: (text: string) => string, target: string): Check => {
    const text = fs.readFileSync(file, "utf8");
    fs.writeFileSync(file, edit(text));
    const result = finishedCheck(checker, corpus.root, { cache, target });
    fs.writeFileSync(file, text);
    // The next figure must not pay for taking this edit back.
    finishedCheck(checker, corpus.root, { cache, target });
    return result;
  };
  const cold = finishedCheck(checker, corpus.root, { cache });
  const single = checkEdited(corpus.ordinaryFile, withNewName, corpus.ordinaryFile);
  const afterTypos = evenlySpread(sites, CHECKED_EDITS).map((site) =>
    checkEdited(corpus.file, (text) => misspelt(text, site), "."),
  );
  const afterNewName = checkEdited(corpus.file, withNewName, ".");
  return {
    "cold check, s": cold.seconds,
    "its peak memory, MB": cold.megabytes,
    "check after a typo, s": median(afterTypos.map(({ seconds }) => seconds)),
    "check after a new name, s": afterNewName.seconds,
    "check of one file, s": single.seconds,
  };
}

async function startTime(checker: Checker, corpus: Corpus, cache: string): Promise<number> {
  const start = performance.now();
  const editor = await Editor.open(checker, corpus, { cache });
  await editor.errors();
  const time = performance.now() - start;
  editor.close();
  return time;
}

async function typingFigures(
  checker: Checker,
  corpus: Corpus,
  sites: readonly Site[],
  cache: string,
): Promise<Figures> {
  const editor = await Editor.open(checker, corpus, { cache });
  await editor.errors();
  const timeAfter = (text: string, ask: () => Promise<unknown>): Promise<number> =>
    millisecondsOf(() => editor.type(text).then(ask));
  const [completions, diagnostics, newNames]: [number[], number[], number[]] = [[], [], []];
  for (const site of sites) {
    const position = { line: site.line, character: site.character };
    const complete = () => editor.ask("completion", { position, context: { triggerKind: 1 } });
    completions.push(await timeAfter(replaced(corpus.text, site, ""), complete));
    diagnostics.push(await timeAfter(misspelt(corpus.text, site), () => editor.errors()));
  }
  // A new name at the top level changes what the module offers, as typing a signature or an import does.
  for (let i = 0; i < EDITS; i++) {
    const text = `${corpus.text}\ndef added_${i}(count: int) -> int: return count\n`;
    newNames.push(await timeAfter(text, () => editor.errors()));
  }
  editor.close();
  return {
    "edit to completions, ms": median(completions),
    "edit to diagnostics, ms": median(diagnostics),
    "new name to diagnostics, ms": median(newNames),
  };
}

function misspelt(text: string, site: Site): string {
  return replaced(text, site, `x${site.word}`);
}

function withNewName(text: string): string {
  return `${text}\nADDED = 1\n`;
}
