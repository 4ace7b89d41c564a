import { setFlagsFromString } from "node:v8";

/** No few functions are hot, so these steps cost the optimiser more time than they save. */
const UNPROFITABLE_STEPS = [
  "turbo-inlining",
  "turbo-escape",
  "turbo-loop-peeling",
  "turbo-inline-array-builtins",
  "allocation-site-pretenuring",
];

/** To be called once Node's own modules have loaded: under other flags, it would compile them afresh. */
export function tuneV8(): void {
  for (const step of UNPROFITABLE_STEPS) setFlagsFromString(`--no-${step}`);
  // V8 would run a function's first calls without inline caches, and most of a short check is first calls.
  setFlagsFromString("--no-lazy-feedback-allocation");
}
