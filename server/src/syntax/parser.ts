import { Char } from "./characters";
import { Cursor } from "./cursor";
import { parseStatements } from "./parse-blocks";
import type { ParsedFile, ParseOptions } from "./parsed-file";
import { withTokenList } from "./token";
import { tokenize } from "./tokenizer";
import type * as ast from "./tree";
import { NEWEST_VERSION } from "./version";

export { parseQuotedAnnotation } from "./parse-fragments";
export type { ParsedFile, ParseOptions, SyntaxProblem } from "./parsed-file";

/** Gives a tree for any text. A logical line that cannot be read costs one problem, and the others are unaffected. */
export function parseFile(text: string, options: ParseOptions): ParsedFile {
  const mode = options.isNotebook ? "notebook" : "file";
  const version = options.isStub ? NEWEST_VERSION : options.version;
  const start = text.charCodeAt(0) === Char.ByteOrderMark ? 1 : 0;
  return withTokenList((tokens) => {
    const scanner = tokenize(text, { mode, version, start }, tokens);
    const hasSoundTokens = scanner.problems.length === 0;
    const p = new Cursor(scanner);
    const body: ast.Statement[] = [];
    parseStatements(p, body);
    return {
      tree: { kind: "Module", start: 0, end: text.length, body, hasWalrus: p.hasWalrus },
      problems: p.problems.concat(p.misplacedAwaits).sort((a, b) => a.start - b.start),
      brokenLines: p.brokenLines(),
      comments: scanner.comments,
      hasSoundTokens,
    };
  });
}
