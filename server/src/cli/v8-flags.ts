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
  setFlagsFromString(UNPROFITABLE_STEPS.map((step) => `--no-${step}`).join(" "));
}
