/** Adds a `case`, or an `elif`, for each arm that reaches `assert_never` or falls off the end of a `match`. */
import { MAX_ADDED_CASES } from "../../limits";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { isEnumLiteral, type Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { literalValueText } from "../editing/annotation-text";
import { blockContains, blockHolding, endsInExit } from "../editing/blocks";
import {
  endOfLineAt,
  indentationAt,
  indentUnitOf,
  insertion,
  quoteOf,
  startsLine,
  stringLiteral,
} from "../editing/layout";
import { className, importEdits, type Writer, writerAt } from "../editing/name-text";
import { memberOf } from "../semantics/members";
import { typeLeftBy } from "../semantics/patterns";
import { literalArms, runtimeInstance, typedDictShape } from "../semantics/relations";
import { bodyScopeAt, traceAt } from "../semantics/traces";
import type { Problem, Proposal } from "./proposal";

const PLACEHOLDER = "raise NotImplementedError";

/** Where the new branches go, and what they are for. */
interface Gap {
  readonly statement: ast.Match | ast.If;
  /** The branch that they follow. */
  readonly after: ast.MatchCase | ast.IfBranch;
  readonly subject: ast.Expression;
  readonly missing: Type;
  /** The body of each. The default is for values that used to crash. */
  readonly statementText?: string;
}

export function addMissingCases(problem: Problem): Proposal[] {
  const gap = gapBeforeAssertNever(problem) ?? gapAtEndOfFunction(problem) ?? gapInMatch(problem);
  if (!gap) return [];
  const { analysis } = problem;
  const { checker, file } = analysis;
  const { source } = file;
  const { statement, after, subject, missing, statementText = PLACEHOLDER } = gap;
  const writer = writerAt(analysis, bodyScopeAt(file, statement.start), statement.start);
  const arms = armsOf(expandAliases(missing)).flatMap(
    (arm): readonly Type[] => (arm.kind === "instance" && literalArms(checker, arm)) || [arm],
  );
  const heads = arms.map((arm) =>
    statement.kind === "Match" ? caseFor(writer, arm, statement, subject) : elifFor(writer, arm, source.slice(subject)),
  );
  const distinct = [...new Set(heads)];
  if (heads.includes(undefined) || arms.length === 0 || arms.length > MAX_ADDED_CASES || writer.hasUnboundName)
    return [];

  const outer = indentationAt(source, after.start);
  const [first] = after.body;
  const inner =
    first && startsLine(source, first.start) ? indentationAt(source, first.start) : outer + indentUnitOf(file);
  const text = distinct
    .flatMap((head) => [`${outer}${head}:`, inner + statementText])
    .map((line) => source.lineBreak + line);
  const edits = [...importEdits(writer), insertion(endOfLineAt(source, after.end), text.join(""))];
  const title = distinct.length === 1 ? `Add \`${distinct.join()}\`` : `Add the ${distinct.length} missing cases`;
  return [
    {
      title,
      family: "cases",
      rank: "correction",
      round: -1,
      allows: "deadCode",
      changes: [{ path: file.path, edits }],
    },
  ];
}

function gapBeforeAssertNever({ analysis, finding }: Problem): Gap | undefined {
  const culprit = finding.kind === "wrongArgument" && finding.data.target.kind === "never" && finding.data.culprit;
  if (!culprit) return undefined;
  const { node, type: missing } = culprit;
  const path = pathTo(analysis.file.parsed.tree, node.start);
  const earlier = chainBefore(path);
  const branch = earlier?.branches.at(-1);
  if (earlier && branch && node.kind === "Name") return { statement: earlier, after: branch, subject: node, missing };
  const statement = path.findLast((outer) => outer.kind === "Match" || outer.kind === "If");
  const isLast =
    statement?.kind === "If"
      ? blockContains(statement.orElse, node) && node.kind === "Name"
      : blockContains(statement?.cases.at(-1)?.body ?? [], node);
  const after = statement?.kind === "If" ? statement.branches.at(-1) : statement?.cases.at(-2);
  return statement && after && isLast ? { statement, after, subject: node, missing } : undefined;
}

/** The `if` with no `else` that stands just before the path's statement, and that each handled arm leaves from. */
function chainBefore(path: readonly ast.Node[]): ast.If | undefined {
  const depth = path.findLastIndex((node, i) => blockHolding(path[i - 1], node));
  const statement = path[depth];
  const block = statement && blockHolding(path[depth - 1], statement);
  const earlier = block?.[block.findIndex((each) => each === statement) - 1];
  if (earlier?.kind !== "If" || earlier.orElse.length > 0) return undefined;
  return earlier.branches.every(({ body }) => endsInExit(body)) ? earlier : undefined;
}

function gapAtEndOfFunction({ analysis, finding }: Problem): Gap | undefined {
  const statement = finding.kind === "missingReturn" ? finding.data.definition.body.at(-1) : undefined;
  const after = statement?.kind === "Match" ? statement.cases.at(-1) : undefined;
  if (statement?.kind !== "Match" || !after) return undefined;
  const { checker, file } = analysis;
  const left = traceAt(analysis, statement.start).subjects.get(after.pattern);
  const scope = bodyScopeAt(file, statement.start);
  const missing = left && !after.guard ? typeLeftBy(checker, scope, left, after.pattern) : left;
  return missing && { statement, after, subject: statement.subject, missing };
}

/** The values that no case matches go on past the `match` today, so their cases must let them. */
function gapInMatch({ finding }: Problem): Gap | undefined {
  if (finding.kind !== "unmatchedValues") return undefined;
  const { statement, remaining } = finding.data;
  const after = statement.cases.at(-1);
  return after && { statement, after, subject: statement.subject, missing: remaining, statementText: "pass" };
}

function caseFor(writer: Writer, arm: Type, { subject }: ast.Match, left: ast.Expression): string | undefined {
  const { checker, file } = writer.analysis;
  const tag = tagOf(writer, arm, subject, left);
  if (arm.kind === "none") return "case None";
  if (tag ?? arm.kind === "literal") {
    const literal = tag ?? arm;
    const text = literal.kind === "literal" ? literalValueText(writer, literal) : undefined;
    return text && `case ${text}`;
  }
  for (const [key, { type }] of typedDictShape(checker, arm)?.items ?? []) {
    if (type.kind === "literal")
      return `case {${stringLiteral(key, quoteOf(file))}: ${literalValueText(writer, type)}}`;
  }
  const name = classNameOf(writer, arm);
  return name && `case ${name}()`;
}

/** For `match event.kind` with `assert_never(event)`: the tag that the arm has. */
function tagOf(
  { analysis: { checker, file } }: Writer,
  arm: Type,
  subject: ast.Expression,
  left: ast.Expression,
): Type | undefined {
  if (subject.kind !== "Attribute" && subject.kind !== "Subscript") return undefined;
  if (file.source.slice(subject.value) !== file.source.slice(left)) return undefined;
  if (subject.kind === "Attribute") return memberOf(checker, arm, subject.name.text)?.type;
  return subject.index.kind === "String"
    ? typedDictShape(checker, arm)?.items.get(subject.index.value)?.type
    : undefined;
}

function elifFor(writer: Writer, arm: Type, subject: string): string | undefined {
  if (arm.kind === "none") return `elif ${subject} is None`;
  if (arm.kind === "literal") {
    const text = literalValueText(writer, arm);
    return text && `elif ${subject} ${isEnumLiteral(arm) || typeof arm.value === "boolean" ? "is" : "=="} ${text}`;
  }
  const name = classNameOf(writer, arm);
  return name && `elif isinstance(${subject}, ${name})`;
}

function classNameOf(writer: Writer, arm: Type): string | undefined {
  const { checker } = writer.analysis;
  const isNominal = (arm.kind === "instance" && !typedDictShape(checker, arm)) || arm.kind === "tuple";
  const cls = isNominal ? runtimeInstance(checker, arm)?.cls : undefined;
  return cls && className(writer, cls);
}
