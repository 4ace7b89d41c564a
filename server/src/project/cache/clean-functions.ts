/**
 * Most functions have no findings. While what such a one read is unchanged, a new check of its file passes over it. It is
 * known by its number among the file's outermost functions, which holds for as long as the file's outline does.
 */
import { checkedBodiesUnder, type FunctionFilter } from "../../checker/check/check-file";
import { Basis } from "../../checker/engine/basis";
import { outermostFunctionsIn } from "../../syntax/blocks";
import type { Analysis } from "../workspace";
import type { Run } from "./snapshot";

/** For each function of a file that has just been checked: what it rests on, if it is clean. */
export function cleanBasesOf({ checker, file }: Analysis): (Basis | undefined)[] {
  const functions = file.origin === "workspace" ? outermostFunctionsIn(file.scope.node.body) : [];
  return functions.map((node) => {
    const bodies = checkedBodiesUnder(checker, file, node);
    // An ignore comment in code that is not reached does not count as unused.
    const isClean =
      bodies.length > 0 && bodies.every(({ result }) => !result.findings.length && !result.unreached?.size);
    return isClean ? new Basis(bodies.flatMap(({ basis }) => basis ?? [])) : undefined;
  });
}

export function cleanFunctionsIn(runs: readonly Run[], portable: string): number[] {
  const numbers: number[] = [];
  for (const { cleanFunctions } of runs)
    cleanFunctions.get(portable)?.forEach((basis, number) => basis >= 0 && numbers.push(number));
  return numbers;
}

export function passingOver({ file }: Analysis, numbers: readonly number[]): FunctionFilter {
  const functions = outermostFunctionsIn(file.scope.node.body);
  const clean = new Set(numbers.map((number) => functions[number]));
  return (node) => !clean.has(node);
}

/** The runs without the results that passed over a function which is no longer known to be clean. */
export function withoutUnfounded(runs: readonly Run[]): Run[] {
  const isFounded = (file: string, passedOver: readonly number[]): boolean => {
    const clean = new Set(passedOver.length > 0 ? cleanFunctionsIn(runs, file) : []);
    return passedOver.every((number) => clean.has(number));
  };
  return runs.map((run) => ({
    ...run,
    results: new Map([...run.results].filter(([file, { passedOver }]) => isFounded(file, passedOver))),
  }));
}
