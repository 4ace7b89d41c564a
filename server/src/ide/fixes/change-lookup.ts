/** Keeps `None` from arising: gives `.get(key)` a default, or makes it `[key]`. */
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { armsOf, withoutNone } from "../../types/union";
import { blockHolding, isNone, targetsOf } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { insertion, replacement } from "../editing/layout";
import { emptyValueText, isScalarText, rejectsEmptyValue } from "../guards/empty-value";
import { unconditionalAncestors } from "../guards/evaluation-order";
import { caughtAround, handlingOf } from "../guards/handling";
import type { Rank } from "../guards/rank";
import { decidesRefusal } from "../guards/refusals";
import {
  assignedValueOf,
  groupedSpan,
  isAddedTo,
  isEchoed,
  parentOf,
  siteNear,
  statementOf,
  statementsAfter,
  textOf,
  type TracedSite,
} from "../guards/site";
import { knownCallee } from "../semantics/calls";
import { isSubclassOf } from "../semantics/classes";
import { memberOf } from "../semantics/members";
import { failingValuesIn } from "./failing-values";
import type { Problem, Proposal } from "./proposal";

export function changeLookup(problem: Problem): Proposal[] {
  const [value, other] = failingValuesIn(problem)[0] ?? [];
  if (!value || other || value.faulty.kind !== "none" || handlingOf(value.site)) return [];
  const source = value.site.node.kind === "Name" ? assignedJustFor(value.site) : value.site;
  if (!source || source.node.kind !== "Call" || isEchoed(source)) return [];
  const { path } = problem.analysis.file;
  return changesTo(source, source.node, value.site).map(({ title, rank, edits }) => ({
    title,
    rank,
    family: title,
    changes: [{ path, edits }],
  }));
}

/**
 * The value that the variable was given, if every `None` in it is bound to reach this use and nothing sees it sooner.
 * Otherwise a missing key may be something that the code copes with today.
 */
function assignedJustFor(use: TracedSite): TracedSite | undefined {
  const source = assignedValueOf(use);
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

interface Change {
  readonly title: string;
  readonly rank: Rank;
  readonly edits: readonly TextEdit[];
}

const ARGUMENTS_BEFORE_DEFAULT: ReadonlyMap<string, number> = new Map([
  ["get", 1],
  ["os.getenv", 1],
  ["next", 1],
  ["dict.pop", 1],
  ["getattr", 2],
]);

/** A call that gives `None` when it finds nothing. */
interface Lookup {
  readonly site: TracedSite;
  readonly call: ast.Call;
  /** The full name of the function, or `get` for that method of any mapping. */
  readonly kind: string;
  readonly key: ast.Argument;
  /** The `None` that it is given as its default. */
  readonly fallback: ast.Argument | undefined;
}

function changesTo(site: TracedSite, call: ast.Call, use: TracedSite): Change[] {
  const { callee, args } = call;
  const calleeType = site.trace.types.get(callee);
  const isGet = callee.kind === "Attribute" && callee.name.text === "get" && isMapping(site, callee.value);
  const kind = isGet ? "get" : calleeType ? knownCallee(calleeType) : "";
  const count = ARGUMENTS_BEFORE_DEFAULT.get(kind);
  const [key, fallback] = count === undefined ? [] : args.slice(count - 1);
  if (!key || args.some(({ name, star }) => name ?? star) || (fallback && !isNone(fallback.value))) return [];
  // A generator that is the only argument has the call's parentheses for its own.
  if (key.end === call.end) return [];
  const lookup = { site, call, kind, key, fallback };
  return [...withDefault(lookup, use), ...raisingInstead(lookup)];
}

function raisingInstead({ site, call, kind, key, fallback }: Lookup): Change[] {
  const { callee, end } = call;
  // An error that the code around swallows would turn the crash into silence.
  if (caughtAround(site, call).some((error) => /^(KeyError|LookupError|StopIteration)$/.test(error))) return [];
  if (fallback && (kind === "next" || kind === "dict.pop")) {
    const edits = [replacement({ start: key.end, end: fallback.end }, "")];
    // A `StopIteration` says little, and can end a loop that is further out.
    return [
      {
        title: "Drop the default, and raise if there is no value",
        rank: kind === "next" ? "alternative" : "subscript",
        edits,
      },
    ];
  }
  if (callee.kind !== "Attribute") return [];
  const subscript = `[${textOf(site, key)}]`;
  if (kind === "os.getenv") {
    const title = `Use \`environ${subscript}\`, which raises if the variable is not set`;
    return [
      { title, rank: "subscript", edits: [replacement({ start: callee.name.start, end }, `environ${subscript}`)] },
    ];
  }
  const receiver = siteNear(site, callee.value);
  const start = ((receiver && groupedSpan(receiver, callee.value)) ?? callee.value).end;
  if (kind !== "get" || /[\r\n#]/.test(textOf(site, { start, end })) || hasMember(site, callee.value, "__missing__"))
    return [];
  const title = `Use \`${subscript}\`, which raises if the key is missing`;
  return [{ title, rank: "subscript", edits: [replacement({ start, end }, subscript)] }];
}

function withDefault({ site, call, kind, key, fallback }: Lookup, use: TracedSite): Change[] {
  const { callee } = call;
  const type = site.trace.types.get(call);
  const empty = type && emptyValueText(site, withoutNone(type));
  if (!empty || decidesRefusal(use)) return [];
  const argument = fallback ? replacement(fallback, empty) : insertion(key.end, `, ${empty}`);
  const isStoredBack = storesBack(site, call, use);
  if (isAddedTo(use) && !isScalarText(empty) && !isStoredBack) {
    // What is added to a plain default would be lost with it.
    if (kind !== "get" || callee.kind !== "Attribute" || !hasMember(site, callee.value, "setdefault")) return [];
    const title = `Use \`setdefault\`, which starts a missing key at \`${empty}\``;
    return [{ title, rank: "idiom", edits: [replacement(callee.name, "setdefault"), argument] }];
  }
  if (rejectsEmptyValue(use) && !isAddedTo(use)) return [];
  const title = `Give \`${textOf(site, callee.kind === "Attribute" ? callee.name : callee)}\` the default \`${empty}\``;
  const isProduct = use.ancestors[0]?.kind === "Binary" && !/^[-+|]$/.test(use.ancestors[0].operator);
  return [{ title, rank: isStoredBack && !isProduct ? "idiom" : "alternative", edits: [argument] }];
}

/** Whether the statement of the use, or a later one beside it, assigns the key that was looked up: `d[k] = d.get(k) + 1`. */
function storesBack(site: TracedSite, { callee, args: [key] }: ast.Call, use: TracedSite): boolean {
  const statement = statementOf(use);
  if (callee.kind !== "Attribute" || !key || !statement) return false;
  const item = `${textOf(site, callee.value)}[${textOf(site, key)}]`;
  return [statement, ...statementsAfter(use, statement)].some(
    (each) => each.kind === "Assign" && targetsOf(each).some((target) => textOf(site, target) === item),
  );
}

function hasMember({ analysis, trace }: TracedSite, node: ast.Expression, name: string): boolean {
  const type = trace.types.get(node);
  return type !== undefined && armsOf(type).some((arm) => memberOf(analysis.checker, arm, name)?.declaration);
}

function isMapping({ analysis, trace }: TracedSite, node: ast.Expression): boolean {
  const type = trace.types.get(node);
  return (
    type !== undefined &&
    armsOf(type).every((arm) => arm.kind === "instance" && isSubclassOf(analysis.checker, arm.cls, "typing.Mapping"))
  );
}
