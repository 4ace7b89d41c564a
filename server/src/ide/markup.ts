/**
 * The same words for readers with and without Markdown. Text from the user's code stays text in `markdown`: no live
 * HTML, no command links, and no way out of a code fence.
 */
export interface Markup {
  readonly markdown: string;
  readonly plainText: string;
}
