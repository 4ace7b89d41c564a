import { Char } from "./characters";
import { Cursor } from "./cursor";
import { canDefer } from "./deferred";
import { parseStatements } from "./parse-blocks";
import type { ParsedFile, ParseOptions } from "./parsed-file";
import type { ScanOptions } from "./scanner";
import { withTokenList } from "./token";
import { tokenize } from "./tokenizer";
import type * as ast from "./tree";
import { NEWEST_VERSION } from "./version";

export { parseQuotedAnnotation } from "./parse-fragments";
export type { ParsedFile, ParseOptions, SyntaxProblem } from "./parsed-file";

/** Gives a tree for any text. A logical line that cannot be read costs one problem, and the others are unaffected. */
export function parseFile(text: string, options: ParseOptions): ParsedFile {
  return parse(text, options, options.isNotebook ? "notebook" : "file");
}

/** The same tree, parsed as it is read (see `deferred.ts`). Asking for more than the tree costs a parse of the whole. */
export function parseDeferred(text: string, options: ParseOptions): ParsedFile {
  const parsed = canDefer(text) && !options.isNotebook ? parse(text, options, "deferredFile") : undefined;
  return parsed?.problems.length === 0 ? new DeferredFile(parsed.tree, text, options) : parseFile(text, options);
}

class DeferredFile implements ParsedFile {
  private rest: Omit<ParsedFile, "tree"> | undefined;

  constructor(
    readonly tree: ast.ModuleNode,
    private readonly text: string,
    private readonly options: ParseOptions,
  ) {}

  get problems(): ParsedFile["problems"] {
    return this.whole.problems;
  }

  get brokenLines(): ParsedFile["brokenLines"] {
    return this.whole.brokenLines;
  }

  get comments(): ParsedFile["comments"] {
    return this.whole.comments;
  }

  get hasSoundTokens(): boolean {
    return this.whole.hasSoundTokens;
  }

  private get whole(): Omit<ParsedFile, "tree"> {
    if (this.rest) return this.rest;
    const { tree, ...rest } = parseFile(this.text, this.options);
    return (this.rest = rest);
  }
}

function parse(text: string, options: ParseOptions, mode: ScanOptions["mode"]): ParsedFile {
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
