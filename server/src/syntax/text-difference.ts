/** Where two texts differ. */
import { endOfLine } from "./characters";

export function commonPrefixLength(a: string, b: string): number {
  const limit = Math.min(a.length, b.length);
  let length = 0;
  // Comparing whole strings is far quicker than comparing their characters.
  for (const step of [4096, 64]) {
    while (length + step <= limit && a.slice(length, length + step) === b.slice(length, length + step)) length += step;
  }
  while (length < limit && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

export function commonSuffixLength(a: string, b: string, limit: number): number {
  const tail = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  let length = 0;
  for (const step of [4096, 64, 1]) {
    while (length + step <= limit && tail(a, length, length + step) === tail(b, length, length + step)) length += step;
  }
  return length;
}

/** The lines of both texts, from that of the first difference to that of the last. */
export function changedLines(a: string, b: string): string {
  const prefix = commonPrefixLength(a, b);
  const suffix = commonSuffixLength(a, b, Math.min(a.length, b.length) - prefix);
  const start = prefix > 0 ? a.lastIndexOf("\n", prefix - 1) + 1 : 0;
  return [a, b].map((text) => text.slice(start, endOfLine(text, text.length - suffix))).join("\n");
}
