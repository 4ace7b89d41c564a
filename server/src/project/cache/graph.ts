/** The bases of a run's results, as numbers. An input is known by its label, a hash: a clash only makes a file be checked. */
import type { Basis, Input } from "../../checker/engine/basis";
import { hashOf } from "../key-table";
import type { Run } from "./snapshot";

/** `path` is portable. The label of an input with a key is this, and its key's hash, joined by `^`. */
export function labelOf({ kind, path = "", detail = "", key }: Input): number {
  return hashOf(`${kind} ${detail} ${path}`) ^ (key === undefined ? 0 : hashOf(key));
}

export class GraphWriter {
  private readonly numbers = new Map<Basis, number>();
  private length = 0;

  constructor(private readonly label: (input: Input) => number) {}

  /** Adds the basis and all its parts, and gives its number. A chain of them may be longer than the stack is deep. */
  add(root: Basis): number {
    const { numbers } = this;
    const pending = [root];
    for (let basis = pending.at(-1); basis; basis = pending.at(-1)) {
      const { length } = pending;
      if (!numbers.has(basis)) {
        for (const part of basis.parts) if (!numbers.has(part)) pending.push(part);
        if (pending.length > length) continue;
        this.length += 2 + basis.parts.length;
        numbers.set(basis, numbers.size);
      }
      pending.pop();
    }
    return numbers.get(root) ?? 0;
  }

  finish(): Int32Array {
    const { numbers } = this;
    const graph = new Int32Array(this.length);
    let end = 0;
    for (const { input, parts } of numbers.keys()) {
      graph[end++] = input ? this.label(input) : 0;
      graph[end++] = parts.length;
      for (const part of parts) graph[end++] = numbers.get(part) ?? 0;
    }
    return graph;
  }
}

/** The run without the results that rest on any of these inputs. */
export function withoutOutdated(run: Run, changed: ReadonlySet<number>): Run {
  if (changed.size === 0) return run;
  const { graph, results } = run;
  const isOutdated = new Uint8Array(graph.length >> 1);
  for (let at = 0, number = 0; at < graph.length; number++) {
    let outdated = changed.has(graph[at] ?? 0) ? 1 : 0;
    const end = at + 2 + (graph[at + 1] ?? 0);
    for (at += 2; at < end; at++) outdated |= isOutdated[graph[at] ?? 0] ?? 0;
    isOutdated[number] = outdated;
  }
  const cleanBodies = [...run.cleanBodies]
    .map(([file, bases]) => [file, bases.map((basis) => (basis < 0 || isOutdated[basis] ? -1 : basis))] as const)
    .filter(([, bases]) => bases.some((basis) => basis >= 0));
  return {
    graph,
    results: new Map([...results].filter(([, { basis }]) => !isOutdated[basis])),
    cleanBodies: new Map(cleanBodies),
  };
}
