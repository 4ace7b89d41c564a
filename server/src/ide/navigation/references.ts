import type { Workspace } from "../../project/workspace";
import { occurrenceAt } from "../semantics/referents/occurrences";
import { bindingsOf, nameNodeOf } from "../semantics/referents/referents";
import { isTarget } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { viewOf } from "../semantics/view";
import type { Location } from "./definition";
import { isInWorkspace, namesakesOf, pathsToSearch, type Use, useOf, usesTiedTo } from "./search";

export interface Reference extends Location {
  /** A `declaration` introduces the symbol; a `write` is any later assignment or deletion. */
  readonly role: "declaration" | "write" | "read";
}

export interface ReferenceOptions {
  /** Highlights look only in the file, and are asked for at every move of the cursor. */
  readonly within: "file" | "workspace";
}

export function* referencesAt(
  workspace: Workspace,
  path: string,
  offset: number,
  { within }: ReferenceOptions,
): Steps<Reference[]> {
  const view = viewOf(workspace, path);
  const occurrence = view && occurrenceAt(view, offset);
  const start = occurrence && useOf(view, occurrence);
  if (!start?.referents.length) return [];
  const namesakes = yield* namesakesOf(start, within === "file" ? [start.view.file.path] : pathsToSearch(start));
  // Two classes that each override a library's method have nothing to do with each other.
  const uses = yield* usesTiedTo(start, namesakes, isInWorkspace);
  return uses.map((use) => ({ path: use.view.file.path, span: use.span, role: roleOf(use) }));
}

function roleOf({ site, referents: [referent] }: Use): Reference["role"] {
  const bindings = referent?.kind === "name" ? bindingsOf(referent) : [];
  const binding = bindings.find((each) => nameNodeOf(each) === site.node);
  switch (binding?.kind) {
    case undefined:
      return isTarget(site) ? "write" : "read";
    case "variable":
      return binding === bindings[0] || binding.annotation ? "declaration" : "write";
    case "import":
    case "importFrom":
      return binding.node.alias ? "declaration" : "read";
    default:
      return "declaration";
  }
}
