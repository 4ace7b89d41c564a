import type { Location } from "../../diagnostics/finding";
import type { Workspace } from "../../project/workspace";
import { bindingsOf, nameNodeOf } from "../semantics/referents/referents";
import { isTarget } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { constructionsOf } from "./constructions";
import { isInWorkspace, namesakesOf, pathsToSearch, type Use, useAt, usesTiedTo } from "./search";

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
  const start = useAt(workspace, path, offset);
  if (!start?.referents.length) return [];
  const uses = yield* within === "file" ? usesIn(start, [start.view.file.path]) : usesInWorkspace(start);
  return uses.map((use) => ({ path: use.view.file.path, span: use.span, role: roleOf(use) }));
}

/** With the calls that run a constructor. */
export function* usesInWorkspace(start: Use): Steps<Use[]> {
  const paths = pathsToSearch(start);
  return [...(yield* usesIn(start, paths)), ...(yield* constructionsOf(start, paths))];
}

function* usesIn(start: Use, paths: readonly string[]): Steps<Use[]> {
  // Two classes that each override a library's method have nothing to do with each other.
  return yield* usesTiedTo(start, yield* namesakesOf(start, paths), { passesOn: isInWorkspace, protocols: "fitting" });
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
