/**
 * Whole projects written in Markdown, for Taipan and for the tool whose settings they have. A line that is reported ends
 * in `# error: [code]` or `# warning: [code]`, with "only Taipan, " in front if the other tool says nothing there.
 */
import fs from "node:fs";
import path from "node:path";
import { casesIn } from "../../checker/markdown";

export function casesFor(tool) {
  return casesIn(fs.readFileSync(path.join(__dirname, `${tool}.md`), "utf8")).map(({ title, files }) => {
    const marks = Object.entries<string>(files).flatMap(([file, text]) =>
      text.split("\n").flatMap((line, index) => {
        const [, onlyTaipan, severity, code] = /# (only Taipan, )?(error|warning): \[(.+)\]$/.exec(line) ?? [];
        return code ? [{ place: `${file}:${index + 1}`, severity, code, isShared: !onlyTaipan }] : [];
      }),
    );
    return { title, files, marks };
  });
}
