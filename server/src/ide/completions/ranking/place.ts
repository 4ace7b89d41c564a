/** How well a value suits the place: the type that is expected there, and the use that follows it. */
import type * as ast from "../../../syntax/tree";
import { isDynamic, type Type } from "../../../types/type";
import { suitsOwner } from "../../suggestions/uses";
import { Fit, fitFor } from "../describe";
import type { CompletionSite } from "../site";
import type { Clues } from "./weights";

export type PlaceClues = (type: Type | undefined) => Clues;

/** For the expression at this depth of the site's path. */
export function placeClues(site: CompletionSite, depth: number, expected: Type | undefined): PlaceClues {
  const fitOf = fitFor(site.checker, expected);
  const [owner, node] = [site.path[depth - 1], site.path[depth]];
  return (type) => {
    const fit = fitOf?.(type);
    const suits = type && owner && node && suitsOwner(site.checker, owner, node, type);
    return {
      valueFits: fit === Fit.Value,
      resultFits: fit === Fit.Result,
      wrongType: fit === Fit.Neither && type !== undefined && !isDynamic(type),
      suitsUse: suits === true,
      failsUse: suits === false,
    };
  };
}

/** Whether a member, a call or a subscript follows the word, as none follows a keyword or an argument's name. */
export function isFollowedByUse({ path, node }: CompletionSite): boolean {
  const owner: ast.Node | undefined = path.at(-2);
  const used =
    owner?.kind === "Call"
      ? owner.callee
      : owner?.kind === "Attribute" || owner?.kind === "Subscript"
        ? owner.value
        : undefined;
  return used === node;
}
