/** The exceptions that the code around a value catches. */
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { blockContains } from "../editing/blocks";
import { ancestorsInBody, type TracedSite } from "./site";

/** The code around catches the error that the bad value causes. */
export interface Handling {
  readonly error: string;
  /** It would catch a failed `assert` in the same way. */
  readonly catchesAll: boolean;
}

/** Code that catches the error which the bad value causes relies on that error, so a guard may only raise it sooner. */
export function handlingOf(site: TracedSite): Handling | undefined {
  const error = site.ancestors[0]?.kind === "Attribute" ? "AttributeError" : "TypeError";
  const caught = caughtAround(site, site.node);
  if (caught.includes(error)) return { error, catchesAll: false };
  return caught.includes("Exception") || caught.includes("BaseException") ? { error, catchesAll: true } : undefined;
}

/** The names of the exceptions that would be swallowed if `inner` raised them. It lies in the site's own body. */
export function caughtAround(site: TracedSite, inner: ast.Span): string[] {
  return ancestorsInBody(site).flatMap((outer) => {
    if ((outer.kind !== "Try" && outer.kind !== "With") || !blockContains(outer.body, inner)) return [];
    if (outer.kind === "With")
      return outer.items
        .map(({ manager }) => namesIn(manager))
        .flatMap((names) => (names.some((name) => /^(suppress|raises|assertRaises\w*)$/.test(name)) ? names : []));
    return outer.handlers
      .filter(({ body }) => body.at(-1)?.kind !== "Raise")
      .flatMap((handler) => (handler.caught ? namesIn(handler.caught) : ["BaseException"]));
  });
}

function namesIn(root: ast.Node): string[] {
  const names: string[] = [];
  forEachNode(root, (node) => void ((node.kind === "Name" || node.kind === "Identifier") && names.push(node.text)));
  return names;
}
