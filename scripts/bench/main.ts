// `npm run bench -- [FOLDER…] [--runs N] [--only PART]`. See docs/performance.md.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { check, finishedCheck } from "./check";
import { PEERS, TAIPAN, versionOf } from "./checkers";
import { type Corpus, corpusOf } from "./corpus";
import { busyHoverTimes, fixTimes, memoryOverEdits } from "./sessions";
import { moduleChain, SHAPES, SHAPES_PAST_THE_LIMITS } from "./shapes";
import { median, scratchFolder } from "./tools";
import { type Figures, measureWaits } from "./waits";

const CHECKERS = [TAIPAN, ...PEERS];

const EDITS = 5000;
const CHAIN_LENGTH = 20_000;
const SECONDS_FOR_A_SHAPE = 15;

function printRow(label: string, ...cells: (string | number)[]): void {
  const texts = cells.map((cell) => (typeof cell === "number" ? cell.toFixed(cell < 10 ? 2 : 0) : cell));
  console.log(label.padEnd(32) + texts.map((text) => text.padStart(16)).join(""));
}

/** The checkers take turns, so that a machine whose speed drifts slows them all alike. */
async function comparePeers(corpus: Corpus, runs: number): Promise<void> {
  const headings = CHECKERS.map((checker) => `${checker.name} ${versionOf(checker)}`);
  const columns = CHECKERS.map((checker) => ({ checker, results: [] as Figures[] }));
  for (let run = 0; run < runs; run++) {
    for (const { checker, results } of columns) results.push(await measureWaits(checker, corpus));
  }
  printRow(`Medians of ${runs}`, ...headings, "× best peer");
  for (const figure of Object.keys(columns[0]?.results[0] ?? {})) {
    const [own = NaN, ...peers] = columns.map(({ results }) => median(results.map((each) => each[figure] ?? NaN)));
    printRow(figure, own, ...peers, own / Math.min(...peers));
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
  const checks = Array.from({ length: runs }, () => finishedCheck(TAIPAN, corpus.root));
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
  printRow("Hard shapes", ...CHECKERS.map(({ name }) => name));
  for (const [name, files] of folders) {
    const folder = scratchFolder();
    for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, file), text);
    const outcomes = CHECKERS.map((checker) => {
      const { errors, seconds, megabytes } = check(checker, folder, { secondsAllowed: SECONDS_FOR_A_SHAPE });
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
  const describe = (file: string): string =>
    `${path.relative(corpus.root, file)} (${fs.readFileSync(file, "utf8").split("\n").length - 1} lines)`;
  console.log(
    `${corpus.lines} lines; edits are in ${describe(corpus.file)}; one file is ${describe(corpus.ordinaryFile)}`,
  );
  for (const [, measure] of chosen) {
    console.log();
    await measure(corpus);
  }
}

main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  process.exit(2);
});
