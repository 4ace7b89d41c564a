/**
 * Most bodies have no findings. While what such a one read is unchanged, a new check of its file passes over it. It is known
 * by its number among the file's bodies, which holds for as long as the file's outline does. A function stands for all
 * that is nested in it.
 */
import { checkedBodiesUnder, type FunctionFilter } from "../../checker/check/check-file";
import { Basis } from "../../checker/engine/basis";
import { blocksOf } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import type { Analysis } from "../workspace";
import type { Run } from "./snapshot";

type Definition = ast.FunctionDef | ast.ClassDef;

function bodiesIn({ file }: Analysis): (ast.ModuleNode | Definition)[] {
  const bodies: (ast.ModuleNode | Definition)[] = file.origin === "workspace" && !file.isStub ? [file.scope.node] : [];
  for (const node of bodies)
    if (node.kind !== "FunctionDef") for (const inner of definitionsIn(node.body)) bodies.push(inner);
  return bodies;
}

function definitionsIn(block: ast.Block): Definition[] {
  return block.flatMap((statement) =>
    statement.kind === "FunctionDef" || statement.kind === "ClassDef"
      ? statement
      : blocksOf(statement).flatMap(definitionsIn),
  );
}

/** For each body of a file that has just been checked: what it rests on, if this check has found it clean. */
export function cleanBasesOf(analysis: Analysis): (Basis | undefined)[] {
  const { checker, file } = analysis;
  const { bodies } = checker.moduleFor(file);
  return bodiesIn(analysis).map((node) => {
    const own = bodies.get(node);
    if (!own?.basis) return undefined;
    const all = node.kind === "FunctionDef" ? checkedBodiesUnder(checker, file, node) : [own];
    // What is not reached is not checked, and its ignore comments do not count as unused.
    const isClean = all.every(({ result }) => result.findings.length === 0 && !result.unreached?.size);
    const isAllReached = node.kind === "FunctionDef" || own.result.nested.length === definitionsIn(node.body).length;
    return isClean && isAllReached ? new Basis(all.flatMap(({ basis }) => basis ?? [])) : undefined;
  });
}

/** Gives the module and the classes among these bodies their results, and a filter that leaves the functions out. */
export function passOver(analysis: Analysis, numbers: readonly number[]): FunctionFilter {
  const module = analysis.checker.moduleFor(analysis.file);
  const bodies = bodiesIn(analysis);
  const clean = new Set(numbers.flatMap((number) => bodies[number] ?? []));
  for (const node of clean) {
    if (node.kind === "FunctionDef") continue;
    const result = { findings: [], nested: definitionsIn(node.body) };
    module.bodies.set(node, { module, node, result, trace: undefined, basis: undefined });
  }
  return (node) => !clean.has(node);
}

export function cleanBodiesIn(runs: readonly Run[], portable: string): number[] {
  const numbers: number[] = [];
  for (const { cleanBodies } of runs)
    cleanBodies.get(portable)?.forEach((basis, number) => basis >= 0 && numbers.push(number));
  return numbers;
}

/** The runs without the results that passed over a body which is no longer known to be clean. */
export function withoutUnfounded(runs: readonly Run[]): Run[] {
  const isFounded = (file: string, passedOver: readonly number[]): boolean => {
    const clean = new Set(passedOver.length > 0 ? cleanBodiesIn(runs, file) : []);
    return passedOver.every((number) => clean.has(number));
  };
  return runs.map((run) => ({
    ...run,
    results: new Map([...run.results].filter(([file, { passedOver }]) => isFounded(file, passedOver))),
  }));
}
