/** Keeps `None` from arising: gives `.get(key)` a default, or makes it `[key]`. */
import { knownCallee } from "../../checker/calls/special-calls";
import { isSubclassOf } from "../../checker/declarations/classes";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { armsOf, withoutNone } from "../../types/union";
import type { TextEdit } from "../editing/edits";
import { insertion, replacement } from "../editing/layout";
import { unconditionalAncestors } from "../guards/evaluation-order";
import { handlingOf } from "../guards/guards";
import {
  blockHolding,
  groupedSpan,
  isEchoed,
  parentOf,
  type Site,
  tracedSiteOf,
  statementOf,
  textOf,
} from "../guards/site";
import { suspectsIn } from "./culprits";
import { emptyValueText, rejectsEmptyValue } from "./empty-value";
import type { Problem, Proposal } from "./proposal";

export function changeLookup(problem: Problem): Proposal[] {
  const [suspect, other] = suspectsIn(problem)[0] ?? [];
  if (!suspect || other || suspect.faulty.kind !== "none" || handlingOf(suspect.site)) return [];
  const source = suspect.site.node.kind === "Name" ? assignedJustFor(suspect.site) : suspect.site;
  if (!source || source.node.kind !== "Call" || isEchoed(source)) return [];
  const { path } = problem.analysis.file;
  return changesTo(source, source.node, suspect.site).map(([title, ...edits]) => ({
    title,
    family: title,
    changes: [{ path, edits }],
  }));
}

/**
 * The value that the variable was given, if every `None` in it is bound to reach this use and nothing sees it sooner.
 * Otherwise a missing key may be something that the code copes with today.
 */
function assignedJustFor(use: Site): Site | undefined {
  const reason = use.trace.reasons.get(use.node);
  const source = reason?.kind === "assigned" && reason.value && tracedSiteOf(use.analysis, use.trace, reason.value);
  const [first, last] = [source && statementOf(source), statementOf(use)];
  if (!source || !first || !last || unconditionalAncestors(use).at(-1) !== last) return undefined;
  const isPlain = first.kind === "AnnotatedAssign" || (first.kind === "Assign" && first.targets.length === 1);
  const block = blockHolding(parentOf(use, last), last) ?? [];
  if (!isPlain || source.ancestors[0] !== first || !block.includes(first)) return undefined;
  let isStraight = true;
  for (const between of block.slice(block.indexOf(first) + 1, block.indexOf(last))) {
    forEachNode(between, (node) => {
      const leaves = /^(Return|Raise|Break|Continue|Yield|YieldFrom)$/.test(node.kind);
      if (leaves || (node.kind === "Name" && node.text === textOf(use, use.node))) isStraight = false;
    });
  }
  return isStraight ? source : undefined;
}

type Change = [title: string, ...edits: TextEdit[]];

/** How many arguments each function takes before its default. Without one, it raises. */
const RAISING_LOOKUPS: ReadonlyMap<string, number> = new Map([
  ["next", 1],
  ["dict.pop", 1],
]);

function changesTo(site: Site, call: ast.Call, use: Site): Change[] {
  const { callee, args } = call;
  const calleeType = site.trace.types.get(callee);
  const known = calleeType ? knownCallee(calleeType) : "";
  const isGet = callee.kind === "Attribute" && callee.name.text === "get" && isMapping(site, callee.value);
  const count = isGet || known === "os.getenv" ? 1 : known === "getattr" ? 2 : RAISING_LOOKUPS.get(known);
  const [key, fallback] = count === undefined ? [] : args.slice(count - 1);
  if (!key || args.some(({ name, star }) => name ?? star)) return [];
  if (fallback && (fallback.value.kind !== "Constant" || fallback.value.value !== "None")) return [];

  const changes: Change[] = [];
  const isBareGenerator = key.end === call.end;
  if (isGet && !isBareGenerator) {
    const receiver = tracedSiteOf(site.analysis, site.trace, callee.value);
    const start = ((receiver && groupedSpan(receiver, callee.value)) ?? callee.value).end;
    const isOnOneLine = !/[\r\n#]/.test(textOf(site, { start, end: call.end }));
    const subscript = `[${textOf(site, key)}]`;
    if (isOnOneLine)
      changes.push([
        `Use \`${subscript}\`, which raises if the key is missing`,
        replacement({ start, end: call.end }, subscript),
      ]);
  } else if (known === "os.getenv" && callee.kind === "Attribute" && !isBareGenerator) {
    const subscript = `environ[${textOf(site, key)}]`;
    changes.push([
      `Use \`${subscript}\`, which raises if the variable is not set`,
      replacement({ start: callee.name.start, end: call.end }, subscript),
    ]);
  } else if (fallback && RAISING_LOOKUPS.has(known)) {
    changes.push([
      "Drop the default, and raise if there is no value",
      replacement({ start: key.end, end: fallback.end }, ""),
    ]);
  }
  const type = site.trace.types.get(call);
  const empty = type && !rejectsEmptyValue(use) && emptyValueText(site, withoutNone(type));
  if (empty && !isBareGenerator) {
    const edit = fallback ? replacement(fallback, empty) : insertion(key.end, `, ${empty}`);
    changes.push([
      `Give \`${textOf(site, callee.kind === "Attribute" ? callee.name : callee)}\` the default \`${empty}\``,
      edit,
    ]);
  }
  return changes;
}

function isMapping({ analysis, trace }: Site, node: ast.Expression): boolean {
  const type = trace.types.get(node);
  return (
    type !== undefined &&
    armsOf(type).every((arm) => arm.kind === "instance" && isSubclassOf(analysis.checker, arm.cls, "typing.Mapping"))
  );
}
