/** Converts a value of a kindred type: a `Path` to a `str`, a `float` to an `int`, `/` to `//`. */
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { isDynamic, type Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { contains, hasNode } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { insertion, replacement } from "../editing/layout";
import { className, importEdits, writerAt } from "../editing/name-text";
import type { Rank } from "../guards/rank";
import {
  assignedValueOf,
  groupedSpan,
  isEchoed,
  isStored,
  textOf,
  type TracedSite,
  tracedSiteOf,
} from "../guards/site";
import { classOfValue, defaultInstance, lineageOf } from "../semantics/classes";
import { operandsOf } from "../semantics/operations";
import { isAssignable } from "../semantics/relations";
import { traceAt } from "../semantics/traces";
import { mismatchIn } from "./failing-values";
import type { Problem, Proposal } from "./proposal";

interface Conversion {
  /** Matches the class of a value that it converts, or an ancestor. */
  readonly from: RegExp;
  readonly to: string;
  /** Without one, the class is called. */
  readonly method?: string;
  readonly isDoubtful?: boolean;
}

const CONVERSIONS: readonly Conversion[] = [
  { from: /^(pathlib\.PurePath|uuid\.UUID)$/, to: "str" },
  { from: /^str$/, to: "pathlib.Path" },
  { from: /^float$/, to: "int" },
  { from: /^decimal\.Decimal$/, to: "float" },
  { from: /^str$/, to: "bytes", method: "encode" },
  { from: /^bytes$/, to: "str", method: "decode" },
  { from: /^(int|float)$/, to: "str", isDoubtful: true },
  { from: /^str$/, to: "int", isDoubtful: true },
  { from: /^str$/, to: "float", isDoubtful: true },
  { from: /^(tuple|set|frozenset|range|map|filter|zip|typing\.(Iterator|KeysView|ValuesView|ItemsView))$/, to: "list" },
  { from: /^list$/, to: "tuple" },
  { from: /^(list|tuple)$/, to: "set", isDoubtful: true },
];

export function convertValue(problem: Problem): Proposal[] {
  const { workspace, analysis, finding } = problem;
  const trace = traceAt(workspace, analysis, finding.span.start);
  const { culprit, target } = mismatchIn(finding) ?? {};
  if (culprit && target) {
    const site = tracedSiteOf(analysis, trace, culprit.node);
    return site ? [...floorDivision(site, target), ...conversionsOf(site, target)] : [];
  }
  if (finding.kind !== "unsupportedOperands") return [];
  // In `"total: " + count`, the operand that is text says what the other should be. In `folder / name`, nothing does.
  const [left, right] = operandsOf(finding.data.node).flatMap((node) => tracedSiteOf(analysis, trace, node) ?? []);
  if (!left || !right) return [];
  const isLiteral = ({ node }: TracedSite): boolean => /^(String|FormattedString|Number)$/.test(node.kind);
  const pairs = isLiteral(right) ? [[left, right] as const] : [[right, left] as const, [left, right] as const];
  return pairs.flatMap(([site, other]) => {
    const cls = classOfValue(analysis.checker, trace.types.get(other.node) ?? UNKNOWN);
    const rank = isLiteral(other) ? "conversion" : undefined;
    return cls && !isLiteral(site) ? conversionsOf(site, defaultInstance(analysis.checker, cls), rank) : [];
  });
}

function conversionsOf(site: TracedSite, target: Type, givenRank?: Rank): Proposal[] {
  const { checker, file } = site.analysis;
  const type = site.trace.types.get(site.node);
  if (!type || isStored(site) || isEchoed(site) || site.node.kind === "Starred") return [];
  const arms = armsOf(expandAliases(type));
  const faulty = arms.filter((arm) => !isAssignable(checker, arm, target));
  const working = arms.filter((arm) => !faulty.includes(arm));
  const classNames = (arm: Type): string[] => {
    const cls = classOfValue(checker, arm);
    return cls && cls.known !== "bool" ? lineageOf(checker, cls).map(({ known }) => known) : [];
  };
  return CONVERSIONS.flatMap(({ from, to, method, isDoubtful }): Proposal[] => {
    const cls = checker.standard.get(to);
    // A value that works today must come out as it went in, which only calling its very own class ensures.
    const keepsWorking = working.every(
      (arm) => !method && !isDynamic(arm) && classOfValue(checker, arm) === cls && !/^(list|set)$/.test(to),
    );
    const converts = faulty.length > 0 && faulty.every((arm) => classNames(arm).some((name) => from.test(name)));
    if (isDoubtful && type.kind === "literal") return [];
    if (!converts || !keepsWorking || !isAssignable(checker, defaultInstance(checker, cls), target)) return [];
    const writer = writerAt(site.analysis, site.scope, site.node.start);
    const name = className(writer, cls);
    if (!name || writer.hasUnboundName) return [];
    return [
      {
        title: method ? `Convert with \`.${method}()\`` : `Convert with \`${name}(…)\``,
        family: "conversion",
        rank: givenRank ?? (isDoubtful ? "doubtfulConversion" : "conversion"),
        changes: [
          { path: file.path, edits: method ? methodCall(site, method) : [...importEdits(writer), ...call(site, name)] },
        ],
      },
    ];
  });
}

function call({ node, ancestors: [parent, outer] }: TracedSite, name: string): TextEdit[] {
  // A generator that is the only argument has the call's parentheses for its own.
  if (node.kind === "Comprehension" && parent?.kind === "Argument" && outer?.end === node.end)
    return [insertion(node.start, `(${name}`), insertion(node.end, ")")];
  const isLoose = node.kind.startsWith("Yield") || (node.kind === "Tuple" && !node.isParenthesized);
  return [insertion(node.start, isLoose ? `${name}((` : `${name}(`), insertion(node.end, isLoose ? "))" : ")")];
}

function methodCall(site: TracedSite, method: string): TextEdit[] {
  const { node } = site;
  const isAtom = /^(Name|Attribute|Subscript|Call|String|FormattedString)$/.test(node.kind);
  const whole: ast.Span | undefined = isAtom ? node : groupedSpan(site, node);
  return whole
    ? [insertion(whole.end, `.${method}()`)]
    : [insertion(node.start, "("), insertion(node.end, `).${method}()`)];
}

/** `total / 2` of two integers, where an integer is wanted. */
function floorDivision(site: TracedSite, target: Type): Proposal[] {
  const { checker, file } = site.analysis;
  const division = (site.node.kind === "Name" ? soleReadOf(site) : site)?.node;
  const integer = defaultInstance(checker, checker.standard.get("int"));
  if (division?.kind !== "Binary" || division.operator !== "/" || !isAssignable(checker, integer, target)) return [];
  const gap = textOf(site, { start: division.left.end, end: division.right.start });
  const start = division.left.end + gap.indexOf("/");
  const edits = [replacement({ start, end: start + 1 }, "//")];
  const title = "Divide with `//`, which gives an integer";
  return gap.includes("#")
    ? []
    : [{ title, family: "floor division", rank: "conversion", changes: [{ path: file.path, edits }] }];
}

/** What the variable was assigned, if nothing but this use could tell that it changed. */
function soleReadOf(site: TracedSite): TracedSite | undefined {
  const name = textOf(site, site.node);
  const source = assignedValueOf(site);
  const isOtherUse = (node: ast.Node): boolean =>
    node.kind === "Name" && node.text === name && node !== site.node && !contains(source?.ancestors[0], node);
  return site.home.kind === "function" && !hasNode(site.home.node, isOtherUse) ? source : undefined;
}
