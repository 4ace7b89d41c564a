// Finds the weights under which the authors' words are likeliest: a conditional logistic regression, by Adam's method.

/** A row's clues that are not zero, as pairs of a weight's index and a value, and the score that is fixed beforehand. */
export interface Row {
  readonly indexes: readonly number[];
  readonly values: readonly number[];
  readonly offset: number;
}

export interface Choice {
  readonly rows: readonly Row[];
  readonly chosen: number;
}

const ROUNDS = 25;
const BATCH = 50;
/** Pulls towards zero the weights that few samples bear on. */
const SHRINKAGE = 0.0005;

export function scoreRow(weights: readonly number[], { indexes, values, offset }: Row): number {
  let score = offset;
  for (let i = 0; i < indexes.length; i++) score += weights[indexes[i]] * values[i];
  return score;
}

export function fitWeights(choices: readonly Choice[], count: number): number[] {
  const [weights, momentum, variance] = [0, 0, 0].map(() => new Array<number>(count).fill(0));
  const batches = Math.ceil(choices.length / BATCH);
  const steps = ROUNDS * batches;
  for (let step = 1; step <= steps; step++) {
    const gradient = weights.map((weight) => SHRINKAGE * weight);
    // Neighbours come from one file, so a batch takes its samples from far apart.
    for (let i = step % batches; i < choices.length; i += batches) addGradient(gradient, weights, choices[i]);
    const rate = 0.05 * (1 - step / steps);
    gradient.forEach((slope, i) => {
      momentum[i] = 0.9 * momentum[i] + 0.1 * slope;
      variance[i] = 0.999 * variance[i] + 0.001 * slope ** 2;
      weights[i] -= (rate * momentum[i]) / (1 - 0.9 ** step) / (Math.sqrt(variance[i] / (1 - 0.999 ** step)) + 1e-8);
    });
  }
  return weights;
}

function addGradient(gradient: number[], weights: readonly number[], { rows, chosen }: Choice): void {
  const odds = rows.map((row) => Math.exp(scoreRow(weights, row)));
  const total = odds.reduce((sum, each) => sum + each);
  rows.forEach(({ indexes, values }, at) => {
    const error = (odds[at] / total - Number(at === chosen)) / BATCH;
    for (let i = 0; i < indexes.length; i++) gradient[indexes[i]] += error * values[i];
  });
}
