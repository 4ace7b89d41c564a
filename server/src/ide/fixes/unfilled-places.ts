/** Where the code shows that `None` stands for a value that has yet to be chosen or made. */
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { withoutNone } from "../../types/union";
import { blockContains, hasNode, isNone, loneCallOf, statementsWithin } from "../editing/blocks";
import { isRepeatable } from "../guards/effects";
import { emptyValueText, isScalarText, rejectsEmptyValue } from "../guards/empty-value";
import { noneTestIn, precedentsFor } from "../guards/precedents";
import {
  assignedValueOf,
  bodyOf,
  isAddedTo,
  isAssignedIn,
  isOptionalArgument,
  siteNear,
  textOf,
  type TracedSite,
} from "../guards/site";

/** The site's own place, or the one that its value was copied from. Absent where nothing shows that it is to be filled. */
export function unfilledPlaceOf(site: TracedSite): TracedSite | undefined {
  const source = assignedValueOf(site);
  if (source && isOptionalArgument(source)) return source;
  if (isOptionalArgument(site)) return isRequiredHere(site) ? undefined : site;
  if (canBeAssigned(site) && isFilledOnFirstUse(site)) return site;
  const isCopyOfAttribute = source?.node.kind === "Attribute" && canBeAssigned(source);
  return isCopyOfAttribute && precedentsFor(source)[0]?.action === "fill" ? source : undefined;
}

/** Under `if path is None:`, another optional parameter is the one that must be given instead. */
function isRequiredHere(site: TracedSite): boolean {
  return site.ancestors.some((outer) => {
    if (outer.kind !== "IfBranch" || !blockContains(outer.body, site.node)) return false;
    const test = noneTestIn(outer.test);
    const other = test?.isTrueForNone ? siteNear(site, test.value) : undefined;
    return other !== undefined && isOptionalArgument(other);
  });
}

function canBeAssigned(site: TracedSite): boolean {
  const { node, home } = site;
  // Assigning to a variable of an outer scope would make a new one.
  if (node.kind === "Name") return home.symbols.has(node.text) || home.outerNames?.has(node.text) === true;
  return node.kind === "Attribute" && isRepeatable(site, node);
}

function isFilledOnFirstUse(site: TracedSite): boolean {
  const { node, home } = site;
  const [nearest] = precedentsFor(site);
  // Readers may do without the collection, but what is added to it would be lost.
  if (nearest)
    return nearest.action === "fill" || (nearest.action !== "raise" && node.kind === "Attribute" && isAddedTo(site));
  if (node.kind === "Attribute")
    return isAddedTo(site) || isCacheOfGetter(site, node) || isOptionalCollection(site, node);
  if (node.kind !== "Name") return false;
  // A function has no other reason to declare a global that it does not assign.
  const global = home.outerNames?.get(node.text);
  if (global) return isAddedTo(site) || !global.bindings.some(({ scope }) => scope === home);
  const [first] = home.symbols.get(node.text)?.bindings ?? [];
  return isAddedTo(site) && first?.kind === "variable" && (isNone(first.value) || isStoredLater(site));
}

/** What is added to a new collection is lost, unless the collection is then put somewhere. */
function isStoredLater(site: TracedSite): boolean {
  const isVariable = (node: ast.Node | undefined): boolean =>
    node?.kind === "Name" && node.text === textOf(site, site.node);
  const stores = (statement: ast.Statement): boolean => {
    const call = loneCallOf(statement);
    if (call) return /set/.test(textOf(site, call.callee)) && isVariable(call.args.at(-1)?.value);
    return (
      statement.kind === "Assign" &&
      statement.targets.some(({ kind }) => kind !== "Name") &&
      hasNode(statement.value, isVariable)
    );
  };
  return statementsWithin(bodyOf(site)).some((statement) => statement.start > site.node.end && stores(statement));
}

/** A collection that the constructor may be called without, as a field with the default `None` or as such a parameter. */
function isOptionalCollection(site: TracedSite, { value, name }: ast.Attribute): boolean {
  const owner = site.ancestors.find((outer) => outer.kind === "ClassDef");
  const empty = emptyValueText(site, withoutNone(site.trace.types.get(site.node) ?? NONE));
  if (!owner || textOf(site, value) !== "self" || !empty || isScalarText(empty) || rejectsEmptyValue(site))
    return false;
  const isCopyOfOptional = (statement: ast.Statement): boolean => {
    const given =
      statement.kind === "Assign" && isAssignedIn(site, [statement]) ? siteNear(site, statement.value) : undefined;
    return given !== undefined && isOptionalArgument(given);
  };
  return owner.body.some((member) =>
    member.kind === "AnnotatedAssign"
      ? owner.decorators.length > 0 && textOf(site, member.target) === name.text && isNone(member.value)
      : member.kind === "FunctionDef" && member.name.text === "__init__" && member.body.some(isCopyOfOptional),
  );
}

/** `self._size` in `size()` or `get_size()`, where no method but the constructor and the setter gives it a value. */
function isCacheOfGetter(site: TracedSite, { name }: ast.Attribute): boolean {
  const getter = site.home.node.kind === "FunctionDef" ? site.home.node.name.text : "";
  const owner = site.ancestors.find((outer) => outer.kind === "ClassDef");
  const isNamedAlike = getter.replace(/^_*(get_)?/, "") === name.text.replace(/^_+|_cache$/g, "");
  if (!owner || !name.text.startsWith("_") || !isNamedAlike) return false;
  const givesValue = (statement: ast.Statement): boolean => statement.kind === "Assign" && !isNone(statement.value);
  return !owner.body.some(
    (method) =>
      method.kind === "FunctionDef" &&
      ![getter, "__init__"].includes(method.name.text) &&
      isAssignedIn(site, statementsWithin(method.body).filter(givesValue)),
  );
}
