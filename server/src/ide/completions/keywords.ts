/** The keywords that the grammar allows at the site. */
import { KEYWORDS } from "../../syntax/token";
import type * as ast from "../../syntax/tree";
import { forEachChild, pathTo } from "../../syntax/walk";
import { indentationAt } from "../editing/layout";
import type { Offer } from "./completion";
import { roleOf } from "./roles";
import { above, type CompletionSite, textBeforeOnLine } from "./site";

export interface Keywords {
  readonly offers: Offer[];
  /** No name can stand here. */
  readonly areAlone: boolean;
}

const CONSTANTS = ["None", "True", "False"];
const SOFT_KEYWORDS = ["match", "case", "type"];
const OPERATORS = ["and", "or", "if", "in", "is", "not"];
const STATEMENTS = [
  "if",
  "for",
  "while",
  "with",
  "try",
  "def",
  "class",
  "import",
  "from",
  "raise",
  "assert",
  "pass",
  "del",
  "async",
];

export function keywordsAt(site: CompletionSite): Keywords {
  const offersOf = (words: readonly string[]): Keywords["offers"] => words.map((label) => ({ label, kind: "keyword" }));
  const only = (words: readonly string[]): Keywords => ({ offers: offersOf(words), areAlone: true });
  const amongNames = (words: readonly string[]): Keywords => ({ offers: offersOf(words), areAlone: false });
  const before = textBeforeOnLine(site).trim();
  const statement = site.path.findLast(isStatement);
  if (statement?.kind === "Match" && before === "" && !site.path.includes(statement.subject) && site.node === statement)
    return only(["case"]);
  if (before === "async") return only(isInAsyncCode(site) ? ["def", "for", "with"] : ["def"]);
  if (statement?.start === site.word.start || (before === "" && isSkipped(site))) {
    const previous = statementAbove(site);
    const isDecorated = previous !== undefined && site.file.source.text.charAt(previous.start - 1) === "@";
    if (isDecorated) return only(["def", "class", "async"]);
    return amongNames([...continuationsOf(previous), ...statementKeywords(site), ...operandKeywords(site)]);
  }
  const negation = /\snot$/.exec(before);
  if (negation && endsInOperand(before.slice(0, negation.index + 1))) return only(["in"]);
  if (followsOperand(site)) return only(keywordsAfterOperand(site, before));
  if (isSkipped(site)) return only([]);
  const role = roleOf(site, site.path);
  if (role !== "value") return amongNames(role === "type" ? ["None"] : role === "pattern" ? CONSTANTS : []);
  return amongNames([...(/\byield$/.test(before) ? ["from"] : []), ...operandKeywords(site)]);
}

function isSkipped({ node }: CompletionSite): boolean {
  return node.kind !== "Name" && node.kind !== "Missing";
}

function isStatement(node: ast.Node): boolean {
  return node.kind === "ExpressionStatement" || node.kind === "Match" || node.kind.endsWith("Assign");
}

function enclosingDefinition({ path }: CompletionSite): ast.Node | undefined {
  return path.findLast(({ kind }) => kind === "FunctionDef" || kind === "ClassDef" || kind === "Lambda");
}

function isInAsyncCode(site: CompletionSite): boolean {
  const definition = enclosingDefinition(site);
  return definition ? definition.kind === "FunctionDef" && definition.isAsync : site.file.isNotebook;
}

function operandKeywords(site: CompletionSite): string[] {
  const isInFunction = enclosingDefinition(site)?.kind === "FunctionDef";
  const canYield = isInFunction && (above(site)?.kind === "ExpressionStatement" || above(site)?.kind === "Assign");
  return [...CONSTANTS, "not", "lambda", ...(isInAsyncCode(site) ? ["await"] : []), ...(canYield ? ["yield"] : [])];
}

function statementKeywords(site: CompletionSite): string[] {
  const { path, project } = site;
  const definition = enclosingDefinition(site);
  const inner = path.slice(definition ? path.indexOf(definition) : 0);
  const isInLoop = inner.some(
    (node, i) => (node.kind === "For" || node.kind === "While") && node.body.some((each) => each === inner[i + 1]),
  );
  const isInFunction = definition?.kind === "FunctionDef";
  const isNested = isInFunction && path.filter(({ kind }) => kind === "FunctionDef").length > 1;
  return [
    ...(isInFunction ? ["return"] : []),
    ...(isInLoop ? ["break", "continue"] : []),
    ...STATEMENTS,
    ...(project.target.version >= 310 ? ["match"] : []),
    ...(project.target.version >= 312 ? ["type"] : []),
    ...(definition ? ["global"] : []),
    ...(isNested ? ["nonlocal"] : []),
  ];
}

/** The statement that ends above the cursor's line and starts at its indentation. */
function statementAbove({ file: { source, parsed }, word }: CompletionSite): ast.Node | undefined {
  const indentation = indentationAt(source, word.start);
  let end = word.start;
  for (;;) {
    while (end > 0 && /\s/.test(source.text.charAt(end - 1))) end--;
    const comment = parsed.comments.find((each) => each.start < end && end <= each.end);
    if (!comment) break;
    end = comment.start;
  }
  return pathTo(parsed.tree, Math.max(0, end - 1)).find(
    (node) => node.kind !== "Module" && node.start < word.start && indentationAt(source, node.start) === indentation,
  );
}

function continuationsOf(previous: ast.Node | undefined): string[] {
  switch (previous?.kind) {
    case "If":
      return previous.orElse.length === 0 ? ["elif", "else"] : [];
    case "For":
    case "While":
      return previous.orElse.length === 0 ? ["else"] : [];
    case "Try":
      if (previous.finalBody.length > 0) return [];
      if (previous.orElse.length > 0) return ["finally"];
      return ["except", "finally", ...(previous.handlers.length > 0 ? ["else"] : [])];
    default:
      return [];
  }
}

/** Whether a whole operand ends just before the word, so that only an operator can follow. */
function followsOperand(site: CompletionSite): boolean {
  const line = textBeforeOnLine(site);
  return line.trim() === "" ? isSkipped(site) || hasOperandBefore(site) : endsInOperand(line);
}

function endsInOperand(line: string): boolean {
  if (/[)\]}"']\s+$|[)\]]$/.test(line)) return true;
  const last = /(\p{ID_Continue}+)\s+$/u.exec(line)?.[1];
  if (last === undefined || (KEYWORDS.has(last) && !CONSTANTS.includes(last))) return false;
  return !(line.trim() === last && SOFT_KEYWORDS.includes(last));
}

/** At the start of a line inside brackets: whether the item before lacks its comma. */
function hasOperandBefore(site: CompletionSite): boolean {
  const holder = site.path.findLast((node) => node.start < site.word.start);
  let end: number | undefined;
  if (holder) forEachChild(holder, (child) => void (end = child.end <= site.word.start ? child.end : end));
  const gap = end === undefined ? "," : site.file.source.text.slice(end, site.word.start).replace(/#.*/g, "");
  return /^[\s)]*$/.test(gap);
}

function keywordsAfterOperand({ path, file, word }: CompletionSite, before: string): string[] {
  if (/^from\s+[\w.]+$/.test(before)) return ["import"];
  if (/^(import|from)\b/.test(before) || path.some(({ kind }) => kind === "ImportFrom")) return ["as"];
  if (/^(async\s+)?(def|class)\b/.test(before) && !before.includes("=")) return [];
  if (/\bfor\s+(?:(?!\bin\b).)*$/.test(before)) return ["in"];
  if (/^case\b/.test(before) && !/\bif\b/.test(before)) return ["if", "as"];
  const isBracketed = path.some(({ kind }) => ["Call", "List", "Set", "Dict", "Tuple", "Comprehension"].includes(kind));
  const statementStart = path.findLast((node) => isStatement(node) || node.kind === "Return")?.start;
  const text = statementStart === undefined ? before : file.source.text.slice(statementStart, word.start);
  const awaitsElse =
    /\S\s+if\b(?:(?!\belse\b)[^])*$/.test(text) && path.at(-1)?.kind !== "Comprehension" && !/\bfor\b/.test(text);
  return [
    ...(awaitsElse ? ["else"] : []),
    ...(/^(async\s+with|with|except)\b/.test(before) ? ["as"] : []),
    ...(/^raise\b/.test(before) ? ["from"] : []),
    ...(isBracketed ? ["for"] : []),
    ...OPERATORS,
  ];
}
