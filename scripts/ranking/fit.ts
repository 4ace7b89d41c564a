// Fits the weights that rank completions, and writes them into weights.ts:
// `npx tsx scripts/ranking/fit.ts FOLDER [--reuse]` (see corpus.ts for the folder). `--reuse` takes the last run's samples.
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { type Clues, FITTED_WEIGHTS, scoreOf } from "../../server/src/ide/completions/ranking/weights";
import { projectFolders } from "./corpus";
import { type Choice, fitWeights, type Row, scoreRow } from "./regression";
import { type Sample, samplesOf } from "./samples";

const WEIGHTS_FILE = path.join(__dirname, "../../server/src/ide/completions/ranking/weights.ts");
const SAMPLES_FILE = path.join(__dirname, "../../.cache/ranking-samples");
const FILES_PER_PROJECT = 4;
const CLUES = Object.keys(FITTED_WEIGHTS);

function rowOf(clues: Clues | undefined): Row {
  if (!clues) return { indexes: [], values: [], offset: Infinity };
  const entries = Object.entries(clues);
  const fitted = entries.filter(([clue]) => CLUES.includes(clue));
  return {
    indexes: fitted.map(([clue]) => CLUES.indexOf(clue)),
    values: fitted.map(([, value]) => Number(value)),
    offset: scoreOf(Object.fromEntries(entries.filter(([clue]) => !CLUES.includes(clue)))),
  };
}

/** The choice that is left once this many letters are typed. `chosen` is -1 if the word is not on offer. */
function choiceOf({ word, rows }: Sample, letters: number): Choice {
  const typed = word.slice(0, letters).toLowerCase();
  const left = rows.filter(({ name }) => name.toLowerCase().startsWith(typed));
  return { rows: left.map(({ clues }) => rowOf(clues)), chosen: left.findIndex(({ name }) => name === word) };
}

function shareWithin(top: number, weights: readonly number[], choices: readonly Choice[]): string {
  const hits = choices.filter(({ rows, chosen }) => {
    const scores = rows.map((row) => scoreRow(weights, row));
    const ahead = scores.filter((score, i) => score > scores[chosen] || (score === scores[chosen] && i < chosen));
    return chosen >= 0 && ahead.length < top;
  });
  return `${((100 * hits.length) / choices.length).toFixed(1)}%`;
}

const [root = ".", flag] = process.argv.slice(2);
if (flag !== "--reuse") {
  const taken = projectFolders(root).flatMap((folder) => samplesOf(path.resolve(root), folder, FILES_PER_PROJECT));
  fs.mkdirSync(path.dirname(SAMPLES_FILE), { recursive: true });
  fs.writeFileSync(SAMPLES_FILE, v8.serialize(taken));
}
const samples: Sample[] = v8.deserialize(fs.readFileSync(SAMPLES_FILE));
const ranked = samples.map((sample) => ({ ...sample, rows: sample.rows.filter(({ clues }) => clues) }));
const choices = ranked.map((sample) => choiceOf(sample, 0));
const weights = fitWeights(
  choices.filter(({ chosen }) => chosen >= 0),
  CLUES.length,
).map((weight) => Number(weight.toFixed(2)));

const source = fs.readFileSync(WEIGHTS_FILE, "utf8");
const fittedLine = new RegExp(`^  (${CLUES.join("|")}): .*`, "gm");
fs.writeFileSync(
  WEIGHTS_FILE,
  source.replace(fittedLine, (_, clue) => `  ${clue}: ${weights[CLUES.indexOf(clue)]},`),
);

for (const setting of ["new", "changed"]) {
  const measured = samples.filter((sample) => sample.setting === setting);
  const after = (letters: number) => measured.map((sample) => choiceOf(sample, letters));
  console.log(
    `Of ${measured.length} words in ${setting} code: in the top five with no letter typed ` +
      `${shareWithin(5, weights, after(0))}, first after two letters ${shareWithin(1, weights, after(2))}`,
  );
}
