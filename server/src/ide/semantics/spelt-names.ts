/** The members that a library reads in a keyword or a string, such as the fields in `filter(town__region=…)`. */
import { hooks } from "../../checker/libraries/registry";
import type { Spelling, SpellingContext, SpeltName } from "../../checker/libraries/spelt-names";
import type * as ast from "../../syntax/tree";

/** `path` runs from the module down to a string, a keyword, or a name that may become a keyword. */
export function spellingAt(context: SpellingContext, path: readonly ast.Node[]): Spelling | undefined {
  const [parent, node] = [path.at(-2), path.at(-1)];
  const isKeyword = parent?.kind === "Argument" && (parent.name ?? parent.value) === node;
  const holder = node?.kind === "String" ? node : isKeyword ? parent : undefined;
  for (const owner of holder ? path.toReversed() : []) {
    if (owner.kind !== "Call" && owner.kind !== "Subscript") continue;
    const found = hooks()
      .spellings.flatMap((hook) => hook(context, owner) ?? [])
      .find((spelling) => spelling.node === holder);
    if (found) return found;
  }
  return undefined;
}

/** The name that covers `index` of the text, or ends there. */
export function speltNameAt(spelling: Spelling, text: string, index: number): SpeltName | undefined {
  return spelling.read(text).find(({ name, offset }) => offset <= index && index <= offset + name.length);
}
