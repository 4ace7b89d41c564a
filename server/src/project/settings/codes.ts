import { CODES } from "../../diagnostics/catalogue";
import { closestWords } from "../../diagnostics/spelling";

/** The checker's codes, and those about files and ignore comments. */
export const ALL_CODES: ReadonlySet<string> = new Set([...CODES, "unreadable-file", "unused-ignore", "invalid-ignore"]);

/** `Unknown code "x"`, with the likeliest word meant. */
export function describeUnknown(what: string, word: string, known: Iterable<string>): string {
  const [closest] = closestWords(word, known);
  return `Unknown ${what} ${JSON.stringify(word)}${closest === undefined ? "" : `; did you mean "${closest}"?`}`;
}
