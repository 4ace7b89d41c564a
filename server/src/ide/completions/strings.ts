/** How a string value is offered: in place of the string being typed, or with quotes of its own. */
import { quoteOf, stringLiteral } from "../editing/layout";
import type { Offer } from "./completion";
import type { CompletionSite } from "./site";

export type StringOffer = (
  value: string,
  isBytes?: boolean,
) => Pick<Offer, "label" | "span" | "filterText"> | undefined;

/** The function gives nothing for a value that the string at the cursor cannot become. */
export function stringOfferAt({ node, path, file, offset, word }: CompletionSite): StringOffer {
  if (node.kind !== "String") {
    // Before Python 3.12, a field cannot hold the quotes of its own f-string.
    const outer = path.findLast(({ kind }) => kind === "FormattedString");
    let quote = outer && (/^\w*"/.test(file.source.slice(outer)) ? "'" : '"');
    return (value, isBytes = false) => ({
      label: (isBytes ? "b" : "") + stringLiteral(value, (quote ??= quoteOf(file))),
      filterText: word.start < offset ? value : undefined,
    });
  }
  const [, quote, closing] = /^[bBuU]?(["'])(?!\1\1)(?:\\.|(?!\1).)*(\1)?$/.exec(file.source.slice(node)) ?? [];
  // A string that is not closed has swallowed the rest of its line, which must stay.
  const span = { start: node.start, end: closing ? node.end : offset };
  return (value, isBytes = false) => {
    if (!quote || isBytes !== node.isBytes) return undefined;
    const label = (isBytes ? "b" : "") + stringLiteral(value, quote);
    return { label, span, filterText: label.endsWith(quote) ? undefined : quote + value };
  };
}
