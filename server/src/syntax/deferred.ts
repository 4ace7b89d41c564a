/**
 * In a deferred file, classes and functions are parsed when they are first looked into. A check reads few of
 * those in a stub or an installed library. Such nodes read like any others, but cannot be edited in place.
 */

import { endOfLine } from "./characters";
import { type BodyContext, Cursor } from "./cursor";
import { parseClass, parseFunction } from "./parse-definitions";
import { withTokenList } from "./token";
import { tokenize } from "./tokenizer";
import type * as ast from "./tree";
import type { PythonVersion } from "./version";

/** What has been read of a definition. It is all that binding its name takes. */
type Head = Pick<ast.ClassDef, "start" | "decorators" | "name">;

/** Only spaces indent, and only `\n` ends a line, so that `scanDeferred` can tell a line's column by counting. */
export function canDefer(text: string): boolean {
  return !text.includes("\t") && !text.includes("\r") && !text.includes("\f") && !text.startsWith("\uFEFF");
}

/** It is known to hold no `:=`, `global` or `nonlocal`, and a class to hold no `import`. */
export function isDeferred(node: ast.Node): node is DeferredClass | DeferredFunction {
  return node instanceof DeferredDefinition;
}

abstract class DeferredDefinition<Whole extends ast.ClassDef | ast.FunctionDef> {
  readonly kind: Whole["kind"];
  readonly start: number;
  readonly end: number;
  readonly decorators: readonly ast.Expression[];
  readonly name: ast.Identifier;
  private readonly keywordStart: number;
  private readonly text: string;
  private readonly version: PythonVersion;
  private readonly context: BodyContext;
  private readonly blockNesting: number;
  private parsed: Whole | undefined;

  /** Reads the `Deferred` token and the end of its line. */
  constructor(p: Cursor, kind: Whole["kind"], head: Head, keywordStart: number) {
    p.advance();
    p.advance();
    this.kind = kind;
    this.start = head.start;
    this.end = p.end;
    this.decorators = head.decorators;
    this.name = head.name;
    this.keywordStart = keywordStart;
    this.text = p.text;
    this.version = p.version;
    this.context = p.body;
    this.blockNesting = p.blockNesting;
    this.parsed = undefined;
  }

  get typeParameters(): readonly ast.TypeParameter[] {
    return this.whole.typeParameters;
  }

  get body(): ast.Block {
    return this.whole.body;
  }

  protected get whole(): Whole {
    return this.parsed ?? (this.parsed = this.parseWhole());
  }

  protected abstract parse(p: Cursor): Whole;

  /** A class's own definitions are deferred in their turn. */
  private parseWhole(): Whole {
    // A type comment may follow the last token.
    const text = this.text.slice(0, endOfLine(this.text, this.end) + 1);
    const mode = this.kind === "ClassDef" ? "deferredFile" : "file";
    return withTokenList((tokens) => {
      const p = new Cursor(tokenize(text, { mode, version: this.version, start: this.keywordStart }, tokens));
      p.body = this.context;
      p.blockNesting = this.blockNesting;
      return this.parse(p);
    });
  }
}

export class DeferredClass extends DeferredDefinition<ast.ClassDef> implements ast.ClassDef {
  get args(): readonly ast.Argument[] {
    return this.whole.args;
  }

  protected parse(p: Cursor): ast.ClassDef {
    return parseClass(p, this.start, this.decorators);
  }
}

export class DeferredFunction extends DeferredDefinition<ast.FunctionDef> implements ast.FunctionDef {
  get isAsync(): boolean {
    return this.whole.isAsync;
  }

  get parameters(): readonly ast.Parameter[] {
    return this.whole.parameters;
  }

  get returns(): ast.Expression | undefined {
    return this.whole.returns;
  }

  get hasTypeComments(): boolean {
    return this.whole.hasTypeComments;
  }

  get headerEnd(): number {
    return this.whole.headerEnd;
  }

  get isGenerator(): boolean {
    return this.whole.isGenerator;
  }

  get declaresOuterNames(): boolean {
    return false;
  }

  protected parse(p: Cursor): ast.FunctionDef {
    return parseFunction(p, this.start, this.decorators);
  }
}
