import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import type { Offer } from "./completion";
import type { Site } from "./site";

export function guardsFor(
  _site: Site,
  _node: ast.Attribute,
  _receiver: Type,
): (name: string, having: readonly Type[]) => Partial<Offer> {
  return () => ({});
}
