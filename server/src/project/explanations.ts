/** What each code means. The text is the manual's own page, which the build copies, so its examples are tested. */
import fs from "node:fs";
import { bundledFile } from "./stubs/stub-pack";

export interface Explanation {
  /** Its first sentence. */
  readonly summary: string;
  readonly markdown: string;
  readonly plainText: string;
}

export function explanationOf(code: string): Explanation | undefined {
  const page = fs.readFileSync(bundledFile("diagnostics.md"), "utf8").replaceAll("\r\n", "\n");
  const heading = `### \`${code}\`\n`;
  const entry = page.split(/^(?=#{2,3} )/m).find((section) => section.startsWith(heading));
  if (entry === undefined) return undefined;
  // Its links lead to other pages of the manual, which are not at hand.
  const markdown = entry
    .slice(heading.length)
    .replace(/\[([^\]]+)\]\((?:[\w-]+\.md|#)[^)]*\)/g, "$1")
    .trim();
  return {
    summary: (markdown.split(/(?<=\.)\s|:?\n\n/)[0] ?? "").replaceAll("\n", " "),
    markdown,
    plainText: markdown.replace(/^```.*\n([^]*?)\n```$/gm, (_, example: string) => example.replace(/^(?=.)/gm, "    ")),
  };
}
