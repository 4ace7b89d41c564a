/** Whether the code around a place is ready for it to raise. */
import { MAX_PROBING_STATEMENTS } from "../../limits";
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

/** Whether a handler around the place names `NameError`, as code does that finds out whether a name exists. */
export function isNameProbed({ home }: Body, span: ast.Span): boolean {
  return pathTo(home.node, span.start).some(
    (node) => node.kind === "Try" && span.start < (node.handlers[0]?.start ?? 0) && handles(node, "NameError"),
  );
}

/** Whether the place is on either side of a short `try` that tells the versions of a library apart by an attribute. */
export function isAttributeProbed({ home }: Body, span: ast.Span): boolean {
  const around = pathTo(home.node, span.start).findLast((node) => node.kind === "Try");
  const isShort = around !== undefined && around.body.length <= MAX_PROBING_STATEMENTS && around.handlers.length === 1;
  return isShort && span.start < (around.handlers[0]?.end ?? 0) && handles(around, "AttributeError");
}

function handles({ handlers }: ast.Try, exception: string): boolean {
  const namesIt = (caught: ast.Expression | undefined): boolean =>
    caught?.kind === "Tuple" ? caught.elements.some(namesIt) : caught?.kind === "Name" && caught.text === exception;
  return handlers.some(({ caught }) => namesIt(caught));
}

/** Whether the place is in a `with pytest.raises(…)` or one of its kin. */
export function isExpectedByTest({ home }: Body, span: ast.Span): boolean {
  const expects = ({ manager }: ast.WithItem): boolean =>
    manager.kind === "Call" && /^(raises|assertRaises\w*)$/.test(lastNameOf(manager.callee) ?? "");
  return pathTo(home.node, span.start).some((node) => node.kind === "With" && node.items.some(expects));
}

export function isTried({ home }: Body, span: ast.Span, ...exceptions: string[]): boolean {
  return isExpectedToFail(pathTo(home.node, span.start), span, exceptions);
}
