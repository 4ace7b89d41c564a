/** The names that a library reads out of a longer word or a string: `town` in `town__region=` and in `inn.town_id`. */
import { memberOf } from "../../../checker/members/members";
import type * as ast from "../../../syntax/tree";
import { withoutNone } from "../../../types/union";
import { ancestorsOf } from "../sites";
import { spellingAt, speltNameAt } from "../spelt-names";
import { typeOfValue } from "../types";
import type { View } from "../view";
import type { Occurrence } from "./occurrences";
import { nameIn, type Referent, referentsOfDeclaration } from "./referents";

export function speltOccurrenceIn(view: View, whole: Occurrence, offset: number): Occurrence | undefined {
  const { checker } = view;
  const { site, name: text, span } = whole;
  const { node, parent, scope } = site;
  const part = (name: string, from: number, spelt: readonly Referent[]): Occurrence | undefined => {
    const start = span.start + from + text.slice(from).indexOf(name);
    return start < span.start + from ? undefined : { site, name, span: { start, end: start + name.length }, spelt };
  };
  const typeOf = (value: ast.Expression) => typeOfValue(view, scope, value);
  if (parent?.node.kind === "Attribute" && node.kind === "Identifier") {
    const member = text.includes("_")
      ? memberOf(checker, withoutNone(typeOf(parent.node.value)), text)?.declaration
      : undefined;
    const source = member?.synthesized && member.symbol;
    if (!source || source.name === text) return undefined;
    return part(source.name, Math.max(0, text.indexOf(`_${source.name}_`)), referentsOfDeclaration(checker, member));
  }
  const spelling =
    node.kind === "Name" ? undefined : spellingAt({ checker, scope, typeOf }, [...ancestorsOf(site).reverse(), node]);
  const found = spelling && speltNameAt(spelling, text, offset - span.start);
  if (found?.cls) return part(found.name, found.offset, [nameIn(found.cls.outerScope, found.cls.name)]);
  return (
    found?.member &&
    part(found.member.symbol?.name ?? found.name, found.offset, referentsOfDeclaration(checker, found.member))
  );
}
