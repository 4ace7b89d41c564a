import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // No few functions are hot, so the optimiser's costlier steps take more time than they save.
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=150",
  "--no-turbo-escape",
  "--no-turbo-loop-peeling",
  "--no-turbo-inline-array-builtins",
  "--no-allocation-site-pretenuring",
  // V8 would run a function's first calls without inline caches, and most of a short check is first calls.
  "--no-lazy-feedback-allocation",
];

/** To be called once Node's own modules have loaded: under other flags, it would compile them afresh. */
export function tuneV8(): void {
  setFlagsFromString(FLAGS.join(" "));
}
