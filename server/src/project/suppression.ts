import type { SourceFile } from "../checker/engine/host";
import type { Block, Span, Statement } from "../syntax/tree";
import { ALL_CODES, describeUnknown } from "./settings/codes";
import type { FileRules } from "./settings/file-rules";
import { mypyComments } from "./settings/foreign/mypy-rules";

/** A word in the brackets of `# taipan: ignore[…]`. */
interface NamedCode extends Span {
  readonly code: string;
}

interface IgnoreComment extends Span {
  readonly tool: string;
  /** Absent when it silences everything. Other tools' brackets hold their own codes, and are not read. */
  readonly codes: readonly NamedCode[] | undefined;
  readonly hasForeignCodes: boolean;
  /** The codes that it has silenced. */
  readonly used: Set<string>;
}

/** What is wrong with an ignore comment. */
export interface IgnoreProblem {
  readonly code: "unused-ignore" | "invalid-ignore";
  readonly span: Span;
  readonly message: string;
}

const IGNORE = /#\s*(type|pyright|taipan):\s*ignore(?![\w-])(?:\s*\[([^\]#]*)\]?)?/dg;

/** A file's ignore comments. Ask `silences` about every report, and then for the `problems`. */
export class Suppression {
  private readonly byLine = new Map<number, IgnoreComment[]>();
  private readonly wholeFile: IgnoreComment[] = [];

  constructor(private readonly file: SourceFile) {
    const { source, parsed } = file;
    if (mypyComments(file).flags.ignore_errors) {
      this.wholeFile.push({
        start: 0,
        end: 0,
        tool: "mypy",
        codes: undefined,
        hasForeignCodes: false,
        used: new Set(),
      });
    }
    const codeStart = parsed.tree.body[0]?.start ?? source.text.length;
    for (const { start, end } of parsed.comments) {
      const text = source.text.slice(start, end);
      if (!text.includes("ignore")) continue;
      for (const match of text.matchAll(IGNORE)) {
        const comment = readComment(match, start);
        const line = source.lineOf(start);
        const isAtTop = end <= codeStart && source.text.slice(source.lineStart(line), start).trim() === "";
        if (isAtTop && match.index === 0 && comment.tool !== "pyright") this.wholeFile.push(comment);
        else this.byLine.set(line, [...(this.byLine.get(line) ?? []), comment]);
      }
    }
  }

  silences(code: string, span: Span): boolean {
    const comments = [...this.wholeFile, ...this.commentsNear(span)].filter(
      ({ codes }) => codes === undefined || codes.some((named) => named.code === code),
    );
    for (const comment of comments) comment.used.add(code);
    return comments.length > 0;
  }

  /** A comment in code that is not reached may be needed for another version or platform, so it is never unused. */
  problems(unused: FileRules["unusedIgnores"], findUnreached: () => readonly Span[]): IgnoreProblem[] {
    const comments = [...this.wholeFile, ...[...this.byLine.values()].flat()];
    // The other tools' own comments are for reports that Taipan may not make.
    const problems = comments
      .filter(
        ({ tool, hasForeignCodes }) => tool === "taipan" || (tool === "type" && (unused === "all" || !hasForeignCodes)),
      )
      .flatMap(problemsOf)
      .filter(({ code }) => code !== "unused-ignore" || unused !== "none");
    if (problems.length === 0) return problems;
    const { source } = this.file;
    const unreached = findUnreached();
    const isReached = ({ start }: Span) =>
      !unreached.some((span) => span.start <= start && start < source.lineEnd(source.lineOf(span.end)));
    return problems.filter(({ code, span }) => code !== "unused-ignore" || isReached(span));
  }

  private commentsNear(span: Span): IgnoreComment[] {
    if (this.byLine.size === 0) return [];
    const { source, parsed } = this.file;
    const near: IgnoreComment[] = [];
    for (let line = source.lineOf(span.start); line <= lastLine(this.file, span); line++) {
      near.push(...(this.byLine.get(line) ?? []));
    }
    // Another tool may report the same mistake elsewhere in the statement.
    for (const line of outerLines(this.file, parsed.tree.body, span.start)) {
      near.push(...(this.byLine.get(line) ?? []).filter(({ tool }) => tool !== "taipan"));
    }
    return near;
  }
}

function readComment(match: RegExpExecArray, offset: number): IgnoreComment {
  const [whole, tool = "", list] = match;
  const listStart = offset + (match.indices?.[2]?.[0] ?? 0);
  const words = tool === "taipan" && list !== undefined ? [...list.matchAll(/[^\s,]+/g)] : undefined;
  return {
    start: offset + match.index,
    end: offset + match.index + whole.length,
    tool,
    codes: words?.map(({ 0: code, index }) => ({
      code,
      start: listStart + index,
      end: listStart + index + code.length,
    })),
    hasForeignCodes: tool !== "taipan" && list !== undefined,
    used: new Set(),
  };
}

function problemsOf({ start, end, codes, used }: IgnoreComment): IgnoreProblem[] {
  if (codes === undefined || codes.length === 0) {
    return used.size > 0
      ? []
      : [{ code: "unused-ignore", span: { start, end }, message: "This comment silences nothing" }];
  }
  return codes
    .filter(({ code }) => !used.has(code))
    .map(({ code, ...span }) =>
      ALL_CODES.has(code)
        ? { code: "unused-ignore", span, message: `There is no "${code}" report here to silence` }
        : { code: "invalid-ignore", span, message: describeUnknown("code", code, ALL_CODES) },
    );
}

const lastLine = (file: SourceFile, span: Span) => file.source.lineOf(Math.max(span.start, span.end - 1));

/** The first and last lines of the simple statement, or of the header, that holds `offset`. */
function outerLines(file: SourceFile, block: Block, offset: number): number[] {
  const statement = block.find(({ start, end }) => start <= offset && offset < end);
  if (statement === undefined) return [];
  const { source } = file;
  let header: Span = statement;
  for (const { head, body } of clausesOf(statement)) {
    const [first, last] = [body[0], body.at(-1)];
    if (first && last && first.start <= offset && offset < last.end) return outerLines(file, body, offset);
    if (head && head.start <= offset) header = { start: head.start, end: colonBefore(file, first?.start ?? head.end) };
  }
  const lines = [source.lineOf(header.start), lastLine(file, header)];
  const isDefinition = statement.kind === "FunctionDef" || statement.kind === "ClassDef";
  return isDefinition ? [...lines, source.lineOf(statement.name.start)] : lines;
}

/** Steps back from a block's first statement, over blank lines and comments, to the end of its header. */
function colonBefore({ source, parsed }: SourceFile, bodyStart: number): number {
  let end = bodyStart;
  for (;;) {
    while (/\s/.test(source.text.charAt(end - 1))) end--;
    const comment = parsed.comments.find((each) => each.start < end && end <= each.end);
    if (comment === undefined) return end;
    end = comment.start;
  }
}

/** A compound statement's blocks in written order. `head` starts where the block's header does, if that holds code. */
function clausesOf(statement: Statement): { head?: Span; body: Block }[] {
  const headed = (clause: Span & { readonly body: Block }) => ({ head: clause, body: clause.body });
  switch (statement.kind) {
    case "If":
      return [...statement.branches.map(headed), { body: statement.orElse }];
    case "While":
    case "For":
      return [headed(statement), { body: statement.orElse }];
    case "With":
    case "FunctionDef":
    case "ClassDef":
      return [headed(statement)];
    case "Try":
      return [
        headed(statement),
        ...statement.handlers.map(headed),
        { body: statement.orElse },
        { body: statement.finalBody },
      ];
    case "Match":
      return [
        { head: { start: statement.start, end: statement.subject.end }, body: [] },
        ...statement.cases.map(headed),
      ];
    default:
      return [];
  }
}
