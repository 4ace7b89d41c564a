/** Places that may use a member, though nothing shows that they do. A rename leaves them, and says so. */
import { code } from "../../diagnostics/wording";
import { ownerOf } from "../semantics/referents/referents";
import { lastNameOf } from "../semantics/sites";
import type { View } from "../semantics/view";
import type { Use } from "./search";

/** A sentence for the user. `namesakes` are all the uses of the name, and `renamed` those that change. */
export function doubtAbout(start: Use, namesakes: readonly Use[], renamed: readonly Use[]): string | undefined {
  const { name, referents, view } = start;
  if (!referents.some((referent) => ownerOf(view.checker, referent))) return undefined;
  const unknown = namesakes.filter((use) => use.referents.length === 0 && isMemberAccess(use));
  const [first] = unknown;
  if (first) {
    const others = unknown.length > 1 ? `, and in ${unknown.length - 1} more places` : "";
    return `${code(name)} was left as it is on a value of unknown type, ${placeWords(first.view, first.span.start)}${others}.`;
  }
  for (const each of new Set(renamed.map((use) => use.view))) {
    const offset = startOfBuiltName(each.file.source.text, name);
    if (offset !== undefined)
      return `${code(name)} may be put together for ${code("getattr")} ${placeWords(each, offset)}.`;
  }
  return undefined;
}

function isMemberAccess({ site: { node, parent } }: Use): boolean {
  if (node.kind === "Identifier") return parent?.node.kind === "Attribute";
  const call = parent?.parent?.node;
  return (
    node.kind === "String" && call?.kind === "Call" && /^(get|set|has|del)attr$/.test(lastNameOf(call.callee) ?? "")
  );
}

/** As in `"visit_" + kind` and `f"visit_{kind}"`, for `visit_name`. */
function startOfBuiltName(text: string, name: string): number | undefined {
  const prefixes = text.includes("getattr(") ? [...text.matchAll(/["'](_*[^\W_]\w*_)(?:[{%]|["']\s*\+)/g)] : [];
  return prefixes.find(([, prefix = ""]) => name.startsWith(prefix))?.index;
}

function placeWords({ file }: View, offset: number): string {
  return `on line ${file.source.lineOf(offset) + 1} of ${code(file.moduleName)}`;
}
