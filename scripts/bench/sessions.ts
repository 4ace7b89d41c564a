// What an editing session costs Taipan, where the peers have nothing to compare with.
import { setTimeout } from "node:timers/promises";
import { TAIPAN } from "./checkers";
import { type Corpus, evenlySpread, replaced, sitesIn } from "./corpus";
import { Editor } from "./editor";
import { millisecondsOf } from "./tools";

/** Replaces each test for `None` by one that proves nothing, and times the fixes for the first error that follows. */
export async function fixTimes(corpus: Corpus): Promise<number[]> {
  const editor = await Editor.open(TAIPAN, corpus);
  const known = new Set((await editor.errors()).map(({ range }) => range.start.line));
  const times: number[] = [];
  for (const site of evenlySpread(sitesIn(corpus).guards, 60)) {
    await editor.type(replaced(corpus.text, site, "id(0)"));
    const fresh = (await editor.errors()).find(({ range }) => !known.has(range.start.line));
    const context = { diagnostics: [fresh], only: ["quickfix"] };
    if (fresh) times.push(await millisecondsOf(() => editor.ask("codeAction", { range: fresh.range, context })));
  }
  editor.close();
  return times;
}

/** Hovers in the first second of a check of the whole workspace. */
export async function busyHoverTimes(corpus: Corpus): Promise<number[]> {
  const sites = evenlySpread(sitesIn(corpus).attributes, 20);
  const editor = await Editor.open(TAIPAN, corpus, { diagnosticMode: "workspace" });
  await editor.errors();
  const times: number[] = [];
  for (const { line, character } of sites) {
    await setTimeout(50);
    times.push(await millisecondsOf(() => editor.ask("hover", { position: { line, character } })));
  }
  editor.close();
  return times;
}

/** The server's resident memory after each quarter of the edits. One in four changes the module, not just a body. */
export async function memoryOverEdits(corpus: Corpus, edits: number): Promise<number[]> {
  const sites = sitesIn(corpus).attributes;
  const editor = await Editor.open(TAIPAN, corpus);
  const samples: number[] = [];
  for (let edit = 1; edit <= edits; edit++) {
    const site = sites[(edit * 7) % sites.length];
    const isInBody = site && edit % 4 !== 0;
    await editor.type(isInBody ? replaced(corpus.text, site, `x${edit}`) : `${corpus.text}\nclass C${edit}: ...\n`);
    await editor.errors();
    await editor.type(corpus.text);
    if (edit % (edits / 4) === 0) samples.push(editor.megabytes());
  }
  editor.close();
  return samples;
}
