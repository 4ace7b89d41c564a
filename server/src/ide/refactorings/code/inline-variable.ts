/** Puts an assignment's value in the place of each read that sees it. */
import { code } from "../../../diagnostics/wording";
import { lookupName } from "../../../scopes/lookup";
import type { NameSymbol, VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { replacement } from "../../editing/layout";
import { type Site, siteAt, siteOf, sitesWithin } from "../../semantics/sites";
import type { View } from "../../semantics/view";
import { isName, isReboundElsewhere, type Mention, mentionsOf, runsLater, usesFromOutside } from "../mentions";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { removeStatements } from "../writing/statements";
import { checkCanWait } from "./later-evaluation";
import { needsParentheses } from "./parentheses";
import { reachOf } from "./reach";
import { isEchoed, standaloneText } from "./selection";

export function inlineVariable(view: View, span: ast.Span): Refactoring[] {
  const site = siteAt(view.file, span.start);
  const symbol = isName(site) && span.end <= site.node.end ? lookupName(site.scope, site.node.text) : undefined;
  if (!symbol || view.file.isStub || (symbol.scope.kind !== "function" && symbol.scope.kind !== "module")) return [];
  const { bindings } = symbol;
  const binding = bindings.length === 1 ? bindings[0] : bindings.find(({ node }) => node === site.node);
  if (binding?.kind !== "variable" || !binding.value) return [];
  const { statement, value } = binding;
  const isPlain =
    statement.kind === "AnnotatedAssign" || (statement.kind === "Assign" && statement.targets.length === 1);
  if (!isPlain || statement.value !== value || /^__.*__$/.test(symbol.name)) return [];
  const title = `Inline ${code(symbol.name)}`;
  return [{ kind: "refactor.inline.variable", title, plans: () => plansFor(view, binding, value) }];
}

function plansFor(view: View, binding: VariableBinding, value: ast.Expression): Plan[] {
  const { file } = view;
  const { symbol, statement } = binding;
  const [assignment, valueSite] = [siteOf(view, statement), siteOf(view, value)];
  if (!assignment || !valueSite) return [];
  checkIsPrivate(view, symbol);
  const reads = readsOf(view, binding);
  for (const read of reads) checkMeansTheSame(view, valueSite, read);
  checkCanWait(view, { name: symbol.name, assignment, value, reads });

  const text = standaloneText(file, value);
  const isGrouped = text !== file.source.slice(value);
  const edits = reads.map((read) => {
    const { start, end } = read.node;
    const hasOwn =
      file.source.text[start - 1] === "(" && file.source.text[end] === ")" && read.parent?.node.kind !== "Argument";
    return replacement(read.node, !isGrouped && !hasOwn && needsParentheses(value, read) ? `(${text})` : text);
  });
  return [{ changes: [{ path: file.path, edits: [...removeStatements(file, [statement], value), ...edits] }] }];
}

function checkIsPrivate(view: View, symbol: NameSymbol): void {
  const { name, scope } = symbol;
  if (isReboundElsewhere(symbol)) refuse(`Another function assigns ${code(name)}.`);
  if (/\b(locals|vars)\(\)/.test(view.file.source.slice(scope.node)))
    refuse(`${code(name)} may be read through ${code("locals()")}.`);
  if (scope.kind !== "module") return;
  if (scope.module.exportList?.some((step) => step.kind === "add" && step.name === name))
    refuse(`${code(name)} is listed in ${code("__all__")}.`);
  const [use] = usesFromOutside(view, symbol);
  if (use) refuse(`${code(use.view.file.moduleName)} uses ${code(name)} too.`);
}

/** The reads that see this assignment, none of which may see another. */
function readsOf(view: View, { symbol, node }: VariableBinding): Site[] {
  const { name, scope } = symbol;
  const mentions = mentionsOf(view, symbol);
  const body = scope.node.kind === "FunctionDef" || scope.node.kind === "Module" ? scope.node.body : [];
  const isOwn = ({ site }: Mention): boolean => site.node === node;
  const later = mentions.filter(({ site, isRead }) => isRead && runsLater(site.scope, scope));
  const own = reachOf(body, mentions, { onEntry: false, isWrittenBy: isOwn }).reads;
  const others = reachOf(body, mentions, { onEntry: true, isWrittenBy: (write) => !isOwn(write) }).reads;
  const reads = mentions.filter((each) => own.has(each) || later.includes(each));
  if (reads.length === 0) refuse(`This value of ${code(name)} is never read.`);
  if (reads.some(({ isWrite }) => isWrite)) refuse(`${code(name)} is changed in place, or deleted.`);
  if (reads.some((read) => (later.includes(read) ? symbol.bindings.length > 1 : others.has(read))))
    refuse(`Where ${code(name)} is read, it may also have another value.`);
  return reads.map(({ site }) => site);
}

function checkMeansTheSame({ file }: View, value: Site, read: Site): void {
  if (isEchoed(file, read)) refuse("An f-string prints the variable's name.");
  for (const { node, scope } of sitesWithin(file, value).filter(isName)) {
    const symbol = lookupName(scope, node.text);
    const isFree = symbol === lookupName(value.scope, node.text);
    if (isFree && lookupName(read.scope, node.text) !== symbol)
      refuse(`${code(node.text)} means something else on line ${file.source.lineOf(read.node.start) + 1}.`);
  }
}
