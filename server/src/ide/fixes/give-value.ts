/** `if tags is None: tags = []`, where `None` stands for a value that has yet to be chosen or made. */
import { MAX_CHECKS_IN_FIX } from "../../limits";
import type { ParameterBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { docstringOf } from "../../syntax/walk";
import { NONE } from "../../types/create";
import { armsOf } from "../../types/union";
import { hasNode } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { startsLine } from "../editing/layout";
import { precede } from "../editing/statement-edits";
import { handlingOf } from "../guards/handling";
import { type FailingUses, isBoundToFail, positionsFor } from "../guards/positions";
import { decidesRefusal } from "../guards/refusals";
import {
  assignedValueOf,
  isAddedTo,
  parameterOf,
  statementOf,
  statementsAfter,
  textOf,
  type TracedSite,
  tracedSiteOf,
} from "../guards/site";
import { traceAt } from "../semantics/traces";
import { type DefaultValue, valuesMadeUpFor, valuesShownFor } from "./default-values";
import { blamedIn, type FailingValue, failingValuesIn } from "./failing-values";
import { failingValuesOfBody, otherUsesOf } from "./other-uses";
import type { Problem, Proposal } from "./proposal";
import { unfilledPlaceOf } from "./unfilled-places";

/** Left in place, it is reported again, so it cannot be forgotten. */
const BLANK = "...";

/** A place to fill, and the use of it that the user asked about. */
interface Gap extends FailingUses {
  readonly asked: TracedSite;
}

export function giveValue(problem: Problem): Proposal[] {
  const values = failingValuesIn(problem).filter((set) => set.every(({ faulty }) => faulty === NONE));
  return [...new Set(values.flat()), ...alwaysNoneIn(problem)].flatMap((value) => {
    const subject = unfilledPlaceOf(value.site);
    if (!subject || handlingOf(value.site)) return [];
    const uses = [value.site, ...otherUses(problem, value, subject)];
    return proposalsFor({ subject, asked: value.site, faulty: NONE, uses });
  });
}

/** No check can mend a value that is never anything but `None`, but a value for it can. */
function alwaysNoneIn({ analysis, finding }: Problem): FailingValue[] {
  const { node, type } = blamedIn(finding)[0] ?? {};
  const site = node && type === NONE ? tracedSiteOf(analysis, traceAt(analysis, node.start), node) : undefined;
  return site ? [{ site, type: NONE, faulty: NONE }] : [];
}

/** For a read of a parameter that a caller is known to give `None`. */
export function valuesForParameter(site: TracedSite): Proposal[] {
  return handlingOf(site) ? [] : proposalsFor({ subject: site, asked: site, faulty: NONE, uses: [site] });
}

function proposalsFor(gap: Gap): Proposal[] {
  const { subject, uses } = gap;
  // What is added to has to start empty. Any other value that we make up must not decide on a refusal.
  const mayMakeUp = uses.some(isAddedTo) || ![subject, ...uses].some(decidesRefusal);
  const values = [...valuesShownFor(subject), ...(mayMakeUp ? valuesMadeUpFor(subject, uses) : [])];
  return [...values.flatMap((value) => withValue(gap, value)), ...withBlank(gap)];
}

/** Those of a parameter include the uses of its copies. */
function otherUses(problem: Problem, value: FailingValue, subject: TracedSite): TracedSite[] {
  const inBody = failingValuesOfBody(problem).filter(({ faulty }) => armsOf(faulty).includes(NONE));
  const parameter = parameterOf(subject);
  if (!parameter) return otherUsesOf(value, inBody);
  return inBody
    .map(({ site }) => site)
    .filter((site) => site.node !== value.site.node && parameterOf(assignedValueOf(site) ?? site) === parameter);
}

function withValue(gap: Gap, value: DefaultValue): Proposal[] {
  const { text, rank, imports } = value;
  const name = textOf(gap.subject, gap.subject.node);
  const edits = withTabStop(fillingEdits(gap, statementsToPrecede(gap, value), `${name} = ${text}`), text);
  if (edits.length === 0) return [];
  return [
    {
      title: `Set \`${name}\` to \`${text}\` if it is \`None\``,
      family: rank === "evidentValue" || rank === "guessedValue" ? "value" : "doubtful value",
      rank,
      changes: [{ path: gap.subject.analysis.file.path, edits: [...imports, ...edits] }],
    },
  ];
}

function withBlank(gap: Gap): Proposal[] {
  const { path, source } = gap.subject.analysis.file;
  const name = textOf(gap.subject, gap.subject.node);
  const [only, other] = statementsToPrecede(gap, { hasEffects: false });
  if (!only || other || !startsLine(source, only.start)) return [];
  return [
    {
      title: `Give \`${name}\` a value of your choice if it is \`None\``,
      family: "value",
      rank: "guessedValue",
      changes: [{ path, edits: withTabStop(fillingEdits(gap, [only], `${name} = ${BLANK}`), BLANK) }],
      filledIn: [{ path, edits: fillingEdits(gap, [only], "raise NotImplementedError") }],
    },
  ];
}

function fillingEdits({ subject }: Gap, statements: readonly ast.Statement[], code: string): TextEdit[] {
  const test = `if ${textOf(subject, subject.node)} is None:`;
  return statements.flatMap((statement) =>
    precede(subject.analysis.file, statement, [
      [0, test],
      [1, code],
    ]),
  );
}

/** The top of the function for a parameter, as is the custom, if no run that works could tell. Otherwise just before the uses. */
function statementsToPrecede(gap: Gap, { hasEffects }: Pick<DefaultValue, "hasEffects">): ast.Block {
  const { subject, asked } = gap;
  const parameter = parameterOf(subject);
  if (parameter?.scope.node.kind === "FunctionDef") {
    const body = withoutPreamble(parameter.scope.node.body);
    const isOwn = parameter.scope === subject.home;
    if ((!hasEffects && isReadOnlyToFail(gap, parameter)) || (isOwn && isBoundToFail(gap, body)))
      return body.slice(0, 1);
    if (!isOwn) return [];
  }
  if (subject !== asked) {
    // The place has to be filled before it is copied.
    const copy = statementOf(subject);
    return copy && isBoundToFail({ ...gap, subject: asked }, statementsAfter(subject, copy)) ? [copy] : [];
  }
  const uses = gap.uses.filter((use) => textOf(use, use.node) === textOf(asked, asked.node));
  const positions = positionsFor({ ...gap, uses }).filter(({ site }) => !handlingOf(site));
  const main = positions.find(({ mended }) => mended.includes(asked));
  if (!main) return [];
  return (positions.length <= MAX_CHECKS_IN_FIX ? positions : [main]).map(({ statement }) => statement);
}

function withoutPreamble(body: ast.Block): ast.Block {
  return body.slice(docstringOf(body) ? 1 : 0).filter(({ kind }) => kind !== "Global" && kind !== "Nonlocal");
}

/** Whether the parameter is never assigned, and every read of it is one that fails on `None`. */
function isReadOnlyToFail({ uses }: Gap, { node: parameter, scope }: ParameterBinding): boolean {
  const failing = uses.filter((use) => !handlingOf(use)).map(({ node }) => node);
  const seesParameter = ({ text }: ast.Name): boolean => text === parameter.name.text || text === "locals";
  return !hasNode(scope.node, (node) => node.kind === "Name" && seesParameter(node) && !failing.includes(node));
}

/** Selects the value, so that typing replaces it. */
function withTabStop(edits: readonly TextEdit[], value: string): readonly TextEdit[] {
  const [only, other] = edits;
  const start = only?.newText.lastIndexOf(value) ?? -1;
  return only && !other && start >= 0 ? [{ ...only, tabStop: { start, end: start + value.length } }] : edits;
}
