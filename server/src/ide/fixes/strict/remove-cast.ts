import type * as ast from "../../../syntax/tree";
import { pathTo } from "../../../syntax/walk";
import { replacement } from "../../editing/layout";
import type { Problem, Proposal } from "../proposal";

/** These bind as tightly as the call did. */
const PRIMARY_KINDS: readonly ast.Node["kind"][] = ["Name", "Attribute", "Call", "Subscript"];

/** These take a whole expression, whatever its operators. */
const OPEN_PARENTS: readonly ast.Node["kind"][] = ["Return", "Assign", "AnnotatedAssign", "Argument"];

export function removeCast({ analysis: { file }, finding }: Problem): Proposal[] {
  if (finding.kind !== "redundantCast") return [];
  const { call, value } = finding.data;
  const isLost = ({ start }: ast.Span) =>
    (call.start <= start && start < value.start) || (value.end <= start && start < call.end);
  if (file.parsed.comments.some(isLost)) return [];
  const path = pathTo(file.parsed.tree, call.start);
  const parent = path[path.indexOf(call) - 1];
  const text = file.source.slice(value);
  const isOpen = parent && OPEN_PARENTS.includes(parent.kind) && !/^(Walrus|Yield)/.test(value.kind);
  const standsAlone = (PRIMARY_KINDS.includes(value.kind) || isOpen) && !/[\r\n]/.test(text);
  const changes = [{ path: file.path, edits: [replacement(call, standsAlone ? text : `(${text})`)] }];
  return [{ title: "Remove the cast", rank: "correction", family: "removal", changes }];
}
