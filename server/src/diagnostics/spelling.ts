const EDIT = 1;
/** A swap of neighbours, or a letter doubled or undoubled, is the commonest slip, so it wins ties. */
const SLIP = 0.9;

/** Case and word separators are habits of style, and hardly count as differences. */
function fold(word: string): string {
  return word.toLowerCase().replace(/[_-]/g, "") || word;
}

/** Edit distance with transpositions. Gives `Infinity` as soon as it must pass `limit`. */
export function editDistance(a: string, b: string, limit = Infinity): number {
  if (Math.abs(a.length - b.length) * SLIP > limit) return Infinity;
  const at = (row: readonly number[], index: number) => row[index] ?? Infinity;
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index * EDIT);
  for (let i = 0; i < a.length; i++) {
    const row = [(i + 1) * EDIT];
    for (let j = 0; j < b.length; j++) {
      const isSwap = a[i] === b[j - 1] && a[i - 1] === b[j];
      row.push(
        Math.min(
          at(previous, j) + (a[i] === b[j] ? 0 : EDIT),
          at(previous, j + 1) + (a[i] === a[i - 1] ? SLIP : EDIT),
          at(row, j) + (b[j] === b[j - 1] ? SLIP : EDIT),
          isSwap ? at(twoBack, j - 1) + SLIP : Infinity,
        ),
      );
    }
    if (Math.min(...row, ...previous) > limit) return Infinity;
    [twoBack, previous] = [previous, row];
  }
  const distance = at(previous, b.length);
  return distance > limit ? Infinity : distance;
}

/** How far `candidate` is from being what `word` was meant to be; `Infinity` when it is not close. */
export function spellingDistance(word: string, candidate: string): number {
  const [written, meant] = [fold(word), fold(candidate)];
  const shorter = Math.min(written.length, meant.length);
  const longer = Math.max(written.length, meant.length);
  // In a very short word, one changed letter makes another word.
  const limit = longer === 1 ? 0 : longer === 2 ? SLIP : shorter < 6 ? 1 : shorter < 12 ? 2 : 3;
  const distance = editDistance(written, meant, limit);
  return distance === Infinity ? distance : distance + editDistance(word, candidate) / 20;
}

/** The candidates that `word` may be a misspelling of, best first. Empty when nothing is close. */
export function closestWords(word: string, candidates: Iterable<string>): string[] {
  return [...new Set(candidates)]
    .filter((candidate) => candidate !== word)
    .map((candidate) => ({ candidate, distance: spellingDistance(word, candidate) }))
    .filter(({ distance }) => distance !== Infinity)
    .sort((a, b) => a.distance - b.distance || (a.candidate < b.candidate ? -1 : 1))
    .map(({ candidate }) => candidate);
}
