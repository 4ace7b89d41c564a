import type { SourceFile } from "../../checker/engine/host";
import { describe } from "../../diagnostics/catalogue";
import { code } from "../../diagnostics/wording";
import type { Workspace } from "../../project/workspace";
import { staticValue } from "../../scopes/static-conditions";
import type { Block, Expression, Span, Statement } from "../../syntax/tree";
import { formatVersion } from "../../syntax/version";
import { forEachNode, pathTo } from "../../syntax/walk";
import type { Diagnostic } from "../diagnostics/diagnostics";
import { checkedBodiesOf } from "../semantics/findings";
import { lastNameOf } from "../semantics/sites";
import { type View, viewOf } from "../semantics/view";
import { unusedImportsOf } from "./unused-imports";
import { unusedNamesOf } from "./unused-names";

/** Not a problem, only a look: editors grey out what is `unnecessary`, and strike through what is `deprecated`. */
export interface FadedCode {
  readonly span: Span;
  readonly tag: "unnecessary" | "deprecated";
  readonly message: string;
}

/**
 * Unreachable code, unused imports and locals, and the deprecated names that are not among the diagnostics `shown`. It is asked
 * for after every edit, so it checks nothing: it reads what the check for those diagnostics left.
 */
export function fadedCodeOf(workspace: Workspace, path: string, shown: readonly Diagnostic[]): FadedCode[] {
  const view = viewOf(workspace, path);
  if (!view) return [];
  const faded: FadedCode[] = [];
  const reported = new Set(shown.map(({ finding }) => finding));
  for (const { findings, unreached } of checkedBodiesOf(view.checker, view.file)) {
    for (const [block, first] of unreached ?? []) {
      const span = { start: first.start, end: block.at(-1)?.end ?? first.end };
      faded.push({ span, tag: "unnecessary", message: whyUnreached(view, block, first) });
    }
    for (const finding of findings) {
      const isDeprecation = finding.kind === "deprecated" || finding.kind === "deprecatedInStandardLibrary";
      if (isDeprecation && !reported.has(finding))
        faded.push({ span: finding.span, tag: "deprecated", message: describe(finding).message });
    }
  }
  faded.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end);
  const unreachable = faded.filter(({ tag }) => tag === "unnecessary");
  const isWithin = (span: Span, others: readonly FadedCode[]) =>
    others.some(({ span: other }) => other !== span && other.start <= span.start && span.end <= other.end);
  const imports = unusedImportsOf(view).map(({ node, name }): FadedCode => ({
    span: node,
    tag: "unnecessary",
    message: `${code(name)} is imported but not used`,
  }));
  const locals = unusedNamesOf(view).map(({ span, name }): FadedCode => ({
    span,
    tag: "unnecessary",
    message: `${code(name)} is not used`,
  }));
  return [...faded, ...imports, ...locals].filter(({ span }) => !isWithin(span, unreachable));
}

/** Code that is for another Python, or that hides from checkers, does run somewhere. */
function whyUnreached({ file }: View, block: Block, first: Statement): string {
  const { target } = file.scope;
  const names = new Set<string | undefined>();
  for (const test of testsBefore(file, block, first)) {
    if (staticValue(test, target) === undefined) continue;
    forEachNode(test, (node) => {
      if (node.kind === "Name" || node.kind === "Attribute") names.add(lastNameOf(node));
    });
  }
  if (names.has("version_info"))
    return `This code does not run on Python ${formatVersion(target.version)}, so it is not checked`;
  if (names.has("platform") || names.has("system") || names.has("name"))
    return `This code does not run on ${target.platform}, so it is not checked`;
  return names.has("TYPE_CHECKING") ? "This code is hidden from type checkers" : "This code is never reached";
}

/** The conditions of the statement before this one, or else of the `if` whose block it begins. */
function testsBefore(file: SourceFile, block: Block, statement: Statement): Expression[] {
  const deciding =
    block[block.indexOf(statement) - 1] ??
    pathTo(file.parsed.tree, statement.start).findLast((node) => node.kind === "If" && node !== statement);
  if (deciding?.kind === "Assert") return [deciding.test];
  const tests = deciding?.kind === "If" ? deciding.branches.map(({ test }) => test) : [];
  return tests.filter(({ start }) => start < statement.start);
}
