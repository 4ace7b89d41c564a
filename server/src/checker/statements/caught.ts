/** Whether the code around a place is ready for it to raise. */
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { Body } from "../engine/body";
import { lastNameOf } from "../project-index/kinds";

const BASES: Partial<Record<string, string>> = { KeyError: "LookupError", IndexError: "LookupError" };
const EXPECTING_MANAGERS = /^(suppress|raises|assertRaises\w*)$/;

/** `path` leads to the span from the start of its function. `exceptions` are the names of what may be raised. */
export function isExpectedToFail(path: readonly ast.Node[], span: ast.Span, exceptions: readonly string[]): boolean {
  const names = ["Exception", "BaseException", ...exceptions.flatMap((name) => [name, BASES[name] ?? name])];
  const catches = (caught: ast.Expression | undefined): boolean =>
    caught?.kind === "Tuple" ? caught.elements.some(catches) : !caught || names.includes(lastNameOf(caught) ?? "");
  const expects = ({ manager }: ast.WithItem): boolean =>
    manager.kind === "Call" &&
    EXPECTING_MANAGERS.test(lastNameOf(manager.callee) ?? "") &&
    manager.args.some(({ value }) => catches(value));
  return path.some(
    (node) =>
      (node.kind === "Try" &&
        span.start < (node.handlers[0]?.start ?? 0) &&
        node.handlers.some(({ caught }) => catches(caught))) ||
      (node.kind === "With" && node.items.some(expects)),
  );
}

export function isTried({ home }: Body, span: ast.Span, ...exceptions: string[]): boolean {
  return isExpectedToFail(pathTo(home.node, span.start), span, exceptions);
}
