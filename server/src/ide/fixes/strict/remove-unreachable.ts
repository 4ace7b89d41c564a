import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { endOfLineAt, replacement, startsLine } from "../../editing/layout";
import type { Problem, Proposal } from "../proposal";

const JUMPS: readonly ast.Node["kind"][] = ["Return", "Raise", "Break", "Continue"];

/** These change what the function is, or what its names mean, even where they never run. */
const DECLARING_KINDS: readonly ast.Node["kind"][] = ["Yield", "YieldFrom", "Global", "Nonlocal"];

/** Only after a jump: where the types rule code out, they may be what is wrong. */
export function removeUnreachable({ analysis: { file }, finding }: Problem): Proposal[] {
  if (finding.kind !== "unreachable") return [];
  const { source } = file;
  const { block, first } = finding.data;
  const index = block.indexOf(first);
  const [jump, last] = [block[index - 1], block.at(-1)];
  if (!jump || !last || !JUMPS.includes(jump.kind) || !startsLine(source, first.start)) return [];
  let isDeclaring = false;
  for (const statement of block.slice(index))
    forEachNode(statement, ({ kind }) => (isDeclaring ||= DECLARING_KINDS.includes(kind)));
  if (isDeclaring) return [];
  const edits = [replacement({ start: endOfLineAt(source, jump.end), end: endOfLineAt(source, last.end) }, "")];
  return [
    {
      title: "Remove the code that is never reached",
      rank: "correction",
      family: "removal",
      changes: [{ path: file.path, edits }],
    },
  ];
}
