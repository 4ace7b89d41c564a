/** A class with several bases makes one base's member override another's, though no line of it spells the name. */
import { classInfoOf, lineageOf } from "../semantics/classes";
import { declaresMember, memberOfClass, ownerOf } from "../semantics/referents/referents";
import { isOverridable } from "../semantics/referents/relatives";
import { siteAt } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { viewOf } from "../semantics/view";
import type { Use } from "./search";

/** Finds more than it should, such as a base with two type arguments, which is harmless. */
const CLASS_WITH_BASES = /\bclass\s+(?=[^:]*,)/g;

/** For each class that inherits the member from more than one side, a use that stands at the class's name. */
export function* usesThroughMixins({ view: origin, referents, name }: Use, paths: readonly string[]): Steps<Use[]> {
  if (!isOverridable(name) || !referents.some((referent) => ownerOf(origin.checker, referent))) return [];
  const { workspace } = origin;
  const uses: Use[] = [];
  for (const path of paths) {
    const headers = [...(workspace.textOf(path) ?? "").matchAll(CLASS_WITH_BASES)];
    const view = headers.length > 0 ? viewOf(workspace, path) : undefined;
    if (!view) continue;
    const { checker, file } = view;
    for (const header of headers) {
      const site = siteAt(file, header.index + header[0].length);
      const node = site.parent?.node;
      if (node?.kind !== "ClassDef" || node.name !== site.node) continue;
      const [first, ...relatives] = lineageOf(checker, classInfoOf(checker, site.scope, node))
        .filter((cls) => declaresMember(checker, cls, name))
        .map((cls) => memberOfClass(cls, name));
      if (first && relatives.length > 0)
        uses.push({ view, site, name, span: node.name, referents: [first], relatives });
    }
    yield;
  }
  return uses;
}
