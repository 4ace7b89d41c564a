import { areOpposites } from "./opposites";

const EDIT = 1;
/** A swap of neighbours, or a letter doubled or undoubled, is the commonest slip, so it wins ties. */
const SLIP = 0.9;
/** There are far more ways to add or change a letter than to leave one out, so each of them is less likely. */
const OMISSION = 0.95;

/** Case and word separators are habits of style, and hardly count as differences. */
export function fold(word: string): string {
  return word.toLowerCase().replace(/[_-]/g, "") || word;
}

/** Edit distance with transpositions. Gives `Infinity` as soon as it must pass `limit`. */
function editDistance(first: string, second: string, limit = Infinity): number {
  if (Math.abs(first.length - second.length) * SLIP > limit) return Infinity;
  // Names in one module often share a long start. Its last letter stays, to show whether it is doubled.
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  const [written, meant] = [first.slice(Math.max(0, shared - 1)), second.slice(Math.max(0, shared - 1))];
  const at = (row: readonly number[], index: number) => row[index] ?? Infinity;
  let twoBack: number[] = [];
  let previous = [0];
  for (let j = 1; j <= meant.length; j++) previous.push(j * EDIT);
  let leastBefore = 0;
  for (let i = 0; i < written.length; i++) {
    const row = [(i + 1) * EDIT];
    let least = at(row, 0);
    for (let j = 0; j < meant.length; j++) {
      const isSwap = i > 0 && j > 0 && written[i] === meant[j - 1] && written[i - 1] === meant[j];
      const cost = Math.min(
        at(previous, j) + (written[i] === meant[j] ? 0 : EDIT),
        at(previous, j + 1) + (i > 0 && written[i] === written[i - 1] ? SLIP : EDIT),
        at(row, j) + (j === 0 ? EDIT : meant[j] === meant[j - 1] ? SLIP : OMISSION),
        isSwap ? at(twoBack, j - 1) + SLIP : Infinity,
      );
      row.push(cost);
      least = Math.min(least, cost);
    }
    if (least > limit && leastBefore + SLIP > limit) return Infinity;
    [twoBack, previous, leastBefore] = [previous, row, least];
  }
  const distance = at(previous, meant.length);
  return distance > limit ? Infinity : distance;
}

export interface Nearness {
  /** The slips between the two words, case and underscores aside. */
  readonly slips: number;
  /** Finer: the likelier the slips, the less. */
  readonly distance: number;
}

/** How far each candidate is from being what `word` was meant to be; nothing for one that is not close. */
export function nearnessTo(word: string): (candidate: string) => Nearness | undefined {
  const written = fold(word);
  return (candidate) => {
    if (candidate === word) return undefined;
    const meant = fold(candidate);
    const distance = isSwapAcrossOne(written, meant) ? EDIT : editDistance(written, meant, limitFor(written, meant));
    if (distance === Infinity || areOpposites(word, candidate)) return undefined;
    return { slips: Math.round(distance), distance: distance + editDistance(word, candidate) / 10 };
  };
}

/** As in `degub`: two letters inside a word have changed places over a third. */
function isSwapAcrossOne(written: string, meant: string): boolean {
  if (written.length !== meant.length || written.length < 5) return false;
  let at = 0;
  while (at < written.length && written[at] === meant[at]) at++;
  const swapped = written.slice(0, at) + [...written.slice(at, at + 3)].reverse().join("") + written.slice(at + 3);
  return at > 0 && at + 3 <= written.length && swapped === meant;
}

/** In a short word one changed letter makes another word, and in a middling one two do: `indent` is not `insert`. */
function limitFor(written: string, meant: string): number {
  const shorter = Math.min(written.length, meant.length);
  const longer = Math.max(written.length, meant.length);
  if (longer === 1) return 0;
  if (longer === 2 || (longer < 4 && written[0] !== meant[0])) return SLIP;
  return shorter < 6 ? EDIT : shorter < 8 ? EDIT + OMISSION : shorter < 12 ? 2 * EDIT : 3 * EDIT;
}

/** The candidates that `word` may be a misspelling of, best first. Empty when nothing is close. */
export function closestWords(word: string, candidates: Iterable<string>): string[] {
  const nearness = nearnessTo(word);
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: nearness(candidate)?.distance ?? Infinity }))
    .filter(({ distance }) => distance !== Infinity)
    .sort((a, b) => a.distance - b.distance || (a.candidate < b.candidate ? -1 : 1))
    .map(({ candidate }) => candidate);
}
