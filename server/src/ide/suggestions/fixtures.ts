import type { FindingData } from "../../diagnostics/finding";
import { lookupName } from "../../scopes/lookup";
import type { Span } from "../../syntax/tree";
import { replacement } from "../editing/layout";
import { siteAt, spellingsOf } from "../semantics/sites";
import { type Suggestion, type SuggestionContext, meaning } from "./suggestion";

/** The parameter changes together with its uses in the body. */
export function fixtureSuggestions(
  context: SuggestionContext,
  span: Span,
  { name, meant }: FindingData<"unknownFixture">,
): Suggestion[] {
  const { file } = context;
  const symbol = lookupName(siteAt(file, span.start).scope, name);
  const uses = (): Span[] =>
    [...spellingsOf(file.source.text, name)]
      .map((offset) => siteAt(file, offset))
      .filter(({ node, scope }) => node.kind === "Name" && lookupName(scope, name) === symbol)
      .map(({ node }) => node);
  return meant.map((fixture) => meaning(fixture, () => [span, ...uses()].map((each) => replacement(each, fixture))));
}
