// `npm run bench -- [FOLDER…] [--runs N] [--only PART]`. See docs/performance.md.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { type Corpus, corpusOf } from "./corpus";
import { busyHoverTimes, fixTimes, memoryOverEdits, typingTimes } from "./sessions";
import { moduleChain, SHAPES, SHAPES_PAST_THE_LIMITS } from "./shapes";
import { type Check, check, median, scratchFolder, type Tool } from "./tools";

const EDITS = 2000;
const CHAIN_LENGTH = 20_000;
const SECONDS_FOR_A_SHAPE = 15;

function printRow(label: string, ...cells: (string | number)[]): void {
  const texts = cells.map((cell) => (typeof cell === "number" ? cell.toFixed(cell < 100 ? 1 : 0) : cell));
  console.log(label.padEnd(32) + texts.map((text) => text.padStart(20)).join(""));
}

function finishedCheck(tool: Tool, { root }: Corpus): Check {
  const result = check(tool, root);
  if (!result.errors) throw new Error(`${tool} did not finish its check`);
  return result;
}

async function comparePeers(corpus: Corpus, runs: number): Promise<void> {
  const measure = async (tool: Tool): Promise<Record<string, number>> => {
    const { seconds, megabytes } = finishedCheck(tool, corpus);
    return { "whole check, s": seconds, "peak memory, MB": megabytes, ...(await typingTimes(tool, corpus)) };
  };
  const pairs: [Record<string, number>, Record<string, number>][] = [];
  for (let run = 0; run < runs; run++) pairs.push([await measure("taipan"), await measure("pyright")]);
  printRow(`Medians of ${runs}`, "Taipan", "pyright", "lead");
  for (const figure of Object.keys(pairs[0]?.[0] ?? {})) {
    const values = pairs.map(([own, peer]) => ({ own: own[figure] ?? NaN, peer: peer[figure] ?? NaN }));
    const lead = median(values.map(({ own, peer }) => peer / own));
    printRow(
      figure,
      median(values.map(({ own }) => own)),
      median(values.map(({ peer }) => peer)),
      `${lead.toFixed(1)}x`,
    );
  }
}

async function measureEditor(corpus: Corpus): Promise<void> {
  printRow("Taipan in the editor", "median", "slowest", "of");
  const printTimes = (label: string, times: number[]): void =>
    times.length > 0
      ? printRow(label, median(times), Math.max(...times), String(times.length))
      : printRow(label, "none");
  printTimes("verified fixes, ms", await fixTimes(corpus));
  printTimes("hover during a check, ms", await busyHoverTimes(corpus));
  printRow(`MB at each ${EDITS / 4} edits`, ...(await memoryOverEdits(corpus, EDITS)));
}

function measureCheck(corpus: Corpus, runs: number): void {
  const checks = Array.from({ length: runs }, () => finishedCheck("taipan", corpus));
  const seconds = median(checks.map((each) => each.seconds));
  printRow("Taipan alone", "s", "µs per line", "MB");
  printRow("whole check", seconds, (seconds * 1e6) / corpus.lines, median(checks.map(({ megabytes }) => megabytes)));
}

/** Every shape holds one mistake, which shows that the check got to its end. */
function measureShapes(): void {
  const single = Object.entries({ ...SHAPES, ...SHAPES_PAST_THE_LIMITS });
  const folders = new Map(
    single.map(([name, text]) => [name, { "shape.py": `${text}\nwrong: str = 1\n` } as Record<string, string>]),
  );
  folders.set("module-chain", moduleChain(CHAIN_LENGTH));
  printRow("Hard shapes", "Taipan", "pyright");
  for (const [name, files] of folders) {
    const folder = scratchFolder();
    for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, file), text);
    const outcomes = (["taipan", "pyright"] as const).map((tool) => {
      const { errors, seconds, megabytes } = check(tool, folder, SECONDS_FOR_A_SHAPE);
      if (!errors) return seconds >= SECONDS_FOR_A_SHAPE ? "out of time" : "crashed";
      const isAnswered = name in SHAPES_PAST_THE_LIMITS ? errors.length > 0 : errors.length === 1;
      return isAnswered && !errors.includes("internal-error")
        ? `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`
        : "wrong answer";
    });
    printRow(name, ...outcomes);
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: { type: "string", default: "3" }, only: { type: "string" } },
  });
  const runs = Number(values.runs);
  if (!Number.isInteger(runs) || runs < 1) throw new Error(`--runs takes a count, not ${values.runs}`);
  const parts: Record<string, (corpus: Corpus) => unknown> = {
    peers: (corpus) => comparePeers(corpus, runs),
    check: (corpus) => measureCheck(corpus, runs),
    editor: measureEditor,
    shapes: measureShapes,
  };
  const chosen = Object.entries(parts).filter(([name]) => name === (values.only ?? name));
  if (chosen.length === 0) throw new Error(`--only takes one of ${Object.keys(parts).join(", ")}`);
  const corpus = corpusOf(positionals);
  const edited = `${path.relative(corpus.root, corpus.file)} (${corpus.text.split("\n").length} lines)`;
  console.log(`${corpus.lines} lines; edits are in ${edited}`);
  for (const [, measure] of chosen) {
    console.log();
    await measure(corpus);
  }
}

main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  process.exit(2);
});
