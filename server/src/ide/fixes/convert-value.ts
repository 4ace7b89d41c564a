/** Converts a value of a kindred type: a `Path` to a `str`, a `float` to an `int`, `/` to `//`. */
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { UNKNOWN } from "../../types/create";
import { type ClassInfo, isDynamic, type Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { contains, hasNode } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { insertion, replacement } from "../editing/layout";
import { builtinName, className, importEdits, writerAt } from "../editing/name-text";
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
import { itemTypeOf } from "./filter-items";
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

export function convertValue({ analysis, finding }: Problem): Proposal[] {
  const trace = traceAt(analysis, finding.span.start);
  const siteOf = (node: ast.Expression | undefined): TracedSite | undefined =>
    node && tracedSiteOf(analysis, trace, node);
  if (finding.kind === "unsupportedOperands") {
    const [left, right] = operandsOf(finding.data.node).map(siteOf);
    return left && right ? conversionsOfOperands(finding.data.operator, left, right) : [];
  }
  const { culprit, target } = mismatchIn(finding) ?? {};
  const site = siteOf(culprit?.node);
  const call = pathTo(analysis.file.parsed.tree, finding.span.start).findLast(
    (node) => node.kind === "Call" && contains(node, finding.span),
  );
  const joined =
    call?.kind === "Call" && trace.calls.get(call)?.chosen.definition?.known === "str.join"
      ? siteOf(call.args[0]?.value)
      : undefined;
  return [
    ...(joined ? itemsAsText(joined) : []),
    ...(site && target ? [...floorDivision(site, target), ...conversionsOf(site, target)] : []),
  ];
}

function conversionsOfOperands(operator: string, left: TracedSite, right: TracedSite): Proposal[] {
  const { checker } = left.analysis;
  const instanceOf = (name: string): Type => defaultInstance(checker, checker.standard.get(name));
  const classOf = ({ trace, node }: TracedSite): ClassInfo | undefined =>
    classOfValue(checker, trace.types.get(node) ?? UNKNOWN);
  if (operator === "/" && classOf(right)?.known === "str") return conversionsOf(left, instanceOf("pathlib.Path"));
  // Text and lists are repeated a whole number of times.
  const count = operator === "*" ? [left, right].find((operand) => classOf(operand)?.known === "float") : undefined;
  if (count) return [...floorDivision(count, instanceOf("int")), ...conversionsOf(count, instanceOf("int"))];

  // In `"total: " + count`, the operand that is written out says what the other should be.
  const isLiteral = ({ node }: TracedSite): boolean => /^(String|FormattedString|Number)$/.test(node.kind);
  const toKindOf = (site: TracedSite, other: TracedSite): Proposal[] => {
    const cls = classOf(other);
    const rank = isLiteral(other) ? "conversion" : undefined;
    return cls && !isLiteral(site) ? conversionsOf(site, defaultInstance(checker, cls), rank) : [];
  };
  return [...toKindOf(right, left), ...toKindOf(left, right)];
}

/** `", ".join(map(str, sizes))` */
function itemsAsText(site: TracedSite): Proposal[] {
  const { analysis, trace, scope, node } = site;
  const item = itemTypeOf(site);
  const becomesText = (arm: Type): boolean =>
    classNamesOf(analysis, arm).some(
      (name) =>
        name === "str" || CONVERSIONS.some(({ from, to, method }) => to === "str" && !method && from.test(name)),
    );
  const writer = writerAt(analysis, scope, node.start);
  if (
    !item ||
    !armsOf(item).every(becomesText) ||
    !builtinName(writer, "str") ||
    !builtinName(writer, "map") ||
    isEchoed(site)
  )
    return [];
  const element = node.kind === "Comprehension" && !node.key ? tracedSiteOf(analysis, trace, node.element) : undefined;
  const edits = element ? call(element, "str") : [insertion(node.start, "map(str, "), insertion(node.end, ")")];
  return [
    {
      title: "Convert each item with `str(…)`",
      family: "conversion",
      rank: "conversion",
      changes: [{ path: analysis.file.path, edits }],
    },
  ];
}

/** The standard classes that a value belongs to. A `bool` is not taken for a number. */
function classNamesOf({ checker }: Analysis, arm: Type): string[] {
  const cls = classOfValue(checker, arm);
  return cls && cls.known !== "bool" ? lineageOf(checker, cls).map(({ known }) => known) : [];
}

function conversionsOf(site: TracedSite, target: Type, givenRank?: Rank): Proposal[] {
  const { checker, file } = site.analysis;
  const type = site.trace.types.get(site.node);
  if (!type || isStored(site) || isEchoed(site) || site.node.kind === "Starred") return [];
  const arms = armsOf(expandAliases(type));
  const faulty = arms.filter((arm) => !isAssignable(checker, arm, target));
  const working = arms.filter((arm) => !faulty.includes(arm));
  return CONVERSIONS.flatMap(({ from, to, method, isDoubtful }): Proposal[] => {
    const cls = checker.standard.get(to);
    // A value that works today must come out as it went in, which only calling its very own class ensures.
    const keepsWorking = working.every(
      (arm) => !method && !isDynamic(arm) && classOfValue(checker, arm) === cls && !/^(list|set)$/.test(to),
    );
    const converts =
      faulty.length > 0 && faulty.every((arm) => classNamesOf(site.analysis, arm).some((name) => from.test(name)));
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
