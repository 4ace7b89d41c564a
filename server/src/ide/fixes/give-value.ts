/** `if tags is None: tags = []`, where `None` stands for a value that has yet to be chosen or made. */
import { MAX_CHECKS_IN_FIX } from "../../limits";
import type { ParameterBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { docstringOf } from "../../syntax/walk";
import { NONE } from "../../types/create";
import { armsOf } from "../../types/union";
import { blockContains, blockHolding, contains, hasNode, isNone, statementsWithin, targetsOf } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { startsLine } from "../editing/layout";
import { precede } from "../editing/statement-edits";
import { isRepeatable } from "../guards/effects";
import { handlingOf } from "../guards/handling";
import { isInTest } from "../guards/intent";
import { type FailingUses, isBoundToFail, positionsFor } from "../guards/positions";
import { precedentsFor } from "../guards/precedents";
import { decidesRefusal } from "../guards/refusals";
import { assignedValueOf, isAddedTo, parameterOf, siteNear, textOf, type TracedSite } from "../guards/site";
import { type DefaultValue, defaultValuesFor } from "./default-values";
import { type FailingValue, failingValuesIn } from "./failing-values";
import { failingValuesOfBody, otherUsesOf } from "./other-uses";
import type { Problem, Proposal } from "./proposal";

/** Left in place, it is reported again, so it cannot be forgotten. */
const BLANK = "...";

export function giveValue(problem: Problem): Proposal[] {
  return failingValuesIn(problem).flatMap((set) =>
    set.some(({ faulty }) => faulty !== NONE) ? [] : set.flatMap((value) => proposalsFor(problem, value)),
  );
}

function proposalsFor(problem: Problem, value: FailingValue): Proposal[] {
  const subject = subjectOf(value.site);
  if (!subject || handlingOf(value.site) || isInTest(value.site)) return [];
  const inBody = failingValuesOfBody(problem).filter(({ faulty }) => armsOf(faulty).includes(NONE));
  const isOfSubject = ({ site }: FailingValue): boolean =>
    site.node !== value.site.node && parameterOf(subjectOf(site) ?? site) === parameterOf(subject);
  const uses = [
    value.site,
    ...(parameterOf(subject) ? inBody.filter(isOfSubject).map(({ site }) => site) : otherUsesOf(value, inBody)),
  ];
  if ([subject, ...uses].some(decidesRefusal)) return [];

  const failing = { subject, faulty: NONE, uses };
  const { file } = subject.analysis;
  const name = textOf(subject, subject.node);
  const editsWith = (statements: readonly ast.Statement[], code: string): TextEdit[] =>
    statements.flatMap((statement) =>
      precede(file, statement, [
        [0, `if ${name} is None:`],
        [1, code],
      ]),
    );
  const values = defaultValuesFor(subject, uses);
  const proposals = values.flatMap((given): Proposal[] => {
    const statements = statementsToPrecede(failing, value.site, given);
    if (statements.length === 0) return [];
    const edits = withTabStop(editsWith(statements, `${name} = ${given.text}`), given.text);
    return [
      {
        title: `Set \`${name}\` to \`${given.text}\` if it is \`None\``,
        family: "value",
        rank: given.isGuess ? "guessedValue" : "evidentValue",
        changes: [{ path: file.path, edits: [...given.imports, ...edits] }],
      },
    ];
  });

  const [only, other] = statementsToPrecede(failing, value.site, { hasEffects: false });
  if (!only || other || !startsLine(file.source, only.start)) return proposals;
  const blank: Proposal = {
    title: `Give \`${name}\` a value of your choice if it is \`None\``,
    family: "value",
    rank: "guessedValue",
    changes: [{ path: file.path, edits: withTabStop(editsWith([only], `${name} = ${BLANK}`), BLANK) }],
    filledIn: [{ path: file.path, edits: editsWith([only], "raise NotImplementedError") }],
  };
  return [...proposals, blank];
}

/** The place to fill, if the code shows that it is one: the site's own, or the parameter that it was copied from. */
function subjectOf(site: TracedSite): TracedSite | undefined {
  const source = assignedValueOf(site);
  if (source && isOptionalArgument(source)) return source;
  if (isOptionalArgument(site)) return isRequiredHere(site) ? undefined : site;
  const isFillable = isRepeatable(site, site.node) && site.node.kind !== "Subscript" && canAssign(site);
  if (isFillable && isFilledOnFirstUse(site)) return site;
  return source?.node.kind === "Attribute" &&
    isRepeatable(source, source.node) &&
    precedentsFor(source)[0]?.action === "fill"
    ? source
    : undefined;
}

function isOptionalArgument(site: TracedSite): boolean {
  return isNone(parameterOf(site)?.node.defaultValue);
}

/** Under `if path is None:`, another optional parameter is the one that must be given instead. */
function isRequiredHere(site: TracedSite): boolean {
  return site.ancestors.some((outer) => {
    const test = outer.kind === "IfBranch" && blockContains(outer.body, site.node) ? outer.test : undefined;
    const isNoneTest = test?.kind === "Comparison" && test.links[0].operator === "is" && isNone(test.links[0].right);
    const tested = isNoneTest ? siteNear(site, test.left) : undefined;
    const fillsIt =
      outer.kind === "IfBranch" &&
      tested &&
      outer.body.some((each) => targetsOf(each).some((target) => textOf(site, target) === textOf(site, tested.node)));
    return tested !== undefined && isOptionalArgument(tested) && !fillsIt;
  });
}

/** Assigning to a variable of an outer scope would make a new one. */
function canAssign({ node, home }: TracedSite): boolean {
  return node.kind !== "Name" || home.symbols.has(node.text) || home.outerNames?.has(node.text) === true;
}

function isFilledOnFirstUse(site: TracedSite): boolean {
  const [nearest] = precedentsFor(site);
  if (nearest) return nearest.action === "fill";
  const { node, home } = site;
  if (node.kind === "Attribute") return isAddedTo(site) || isCacheOfGetter(site, node);
  if (node.kind !== "Name") return false;
  // A function has no other reason to declare a global that it does not assign.
  const global = home.outerNames?.get(node.text);
  if (global) return isAddedTo(site) || !global.bindings.some(({ scope }) => scope === home);
  const [first] = home.symbols.get(node.text)?.bindings ?? [];
  return isAddedTo(site) && first?.kind === "variable" && isNone(first.value);
}

/** `self._size` in `size()` or `get_size()`, where no other method but the constructor and the setter gives it a value. */
function isCacheOfGetter(site: TracedSite, { name }: ast.Attribute): boolean {
  const getter = site.home.node.kind === "FunctionDef" ? site.home.node.name.text : "";
  const owner = site.ancestors.find((outer) => outer.kind === "ClassDef");
  if (
    !owner ||
    !name.text.startsWith("_") ||
    getter.replace(/^_*(get_)?/, "") !== name.text.replace(/^_+|_cache$/g, "")
  )
    return false;
  const fills = (statement: ast.Statement): boolean =>
    statement.kind === "Assign" &&
    !isNone(statement.value) &&
    statement.targets.some((target) => textOf(site, target) === textOf(site, site.node));
  return !owner.body.some(
    (method) =>
      method.kind === "FunctionDef" &&
      ![getter, "__init__"].includes(method.name.text) &&
      statementsWithin(method.body).some(fills),
  );
}

/** The top of the function for a parameter, as is the custom, if no run that works could tell. Otherwise just before the uses. */
function statementsToPrecede(
  failing: FailingUses,
  own: TracedSite,
  value: Pick<DefaultValue, "hasEffects">,
): ast.Statement[] {
  const { subject } = failing;
  const parameter = parameterOf(subject);
  const definition = parameter?.scope.node;
  if (parameter && definition?.kind === "FunctionDef") {
    const body = definition.body.filter(
      (statement, i) =>
        statement.kind !== "Global" && statement.kind !== "Nonlocal" && (i > 0 || !docstringOf(definition.body)),
    );
    const isUnseen = !value.hasEffects && isReadOnlyToFail(failing, parameter);
    if (isUnseen || (parameter.scope === subject.home && isBoundToFail(failing, body))) return body.slice(0, 1);
    if (parameter.scope !== subject.home) return [];
  }
  if (subject !== own) {
    // The value was copied, so it has to be filled before the copy is made.
    const copy = subject.ancestors[0];
    const block = blockHolding(subject.ancestors[1], copy ?? subject.node);
    const rest =
      block?.filter((statement) => contains(statement, subject.node) || statement.start > subject.node.end) ?? [];
    return isBoundToFail({ ...failing, subject: own }, rest.slice(1)) ? rest.slice(0, 1) : [];
  }
  const positions = positionsFor({
    ...failing,
    uses: failing.uses.filter((use) => textOf(use, use.node) === textOf(own, own.node)),
  });
  const main = positions.find(({ mended }) => mended.includes(own));
  const chosen = positions.length <= MAX_CHECKS_IN_FIX ? positions.filter(({ site }) => !handlingOf(site)) : [main];
  return main ? chosen.flatMap((position) => position?.statement ?? []) : [];
}

/** Whether the parameter is never assigned, and every read of it is one that fails on `None`. */
function isReadOnlyToFail({ uses }: FailingUses, { node: parameter, scope }: ParameterBinding): boolean {
  const failing = uses.filter((use) => !handlingOf(use)).map(({ node }) => node);
  return !hasNode(
    scope.node,
    (node) =>
      node.kind === "Name" &&
      (node.text === "locals" || (node.text === parameter.name.text && !failing.includes(node))),
  );
}

/** Selects the value, so that typing replaces it. */
function withTabStop(edits: readonly TextEdit[], value: string): readonly TextEdit[] {
  const [only, other] = edits;
  const start = only?.newText.lastIndexOf(value) ?? -1;
  return only && !other && start >= 0 ? [{ ...only, tabStop: { start, end: start + value.length } }] : edits;
}
