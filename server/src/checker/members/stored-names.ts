/** Which names a `setattr`, or a store through `__dict__`, can be seen to give. */
import type { ComputedStore } from "../../scopes/computed-stores";
import { lookupName } from "../../scopes/lookup";
import type { Binding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import type { Checker } from "../engine/checker";
import { blockOf, textOf } from "../engine/reads";
import { lastNameOf } from "../project-index/kinds";
import { listedStrings } from "./name-tests";

/** Whether a name may be among those stored, or that they are the keywords that the function is given. */
type StoredNames = ((name: string) => boolean) | "keywords";

const ANY_NAME: StoredNames = () => true;

export function namesStored(
  checker: Checker,
  scope: Scope,
  { statement, name, mapping, keywords }: ComputedStore,
): StoredNames {
  const block = blockOf(checker, scope);
  if (mapping) return keywords?.length ? ANY_NAME : keysOf(scope, mapping);
  if (!name) return (each) => keywords?.includes(each) ?? false;
  if (name.kind === "String") return (each) => each === name.value;
  if (name.kind !== "Name") return matchesFixedParts(textOf(checker, scope, name));
  if (isKnownToExist(block, statement, name.text)) return () => false;
  const loop = loopBinding(lookupName(scope, name.text)?.bindings ?? [], statement);
  return loop ? keysOf(scope, loop) : ANY_NAME;
}

/** What the nearest loop that binds the name goes through, when the name is its item or its item's key. */
function loopBinding(bindings: readonly Binding[], store: ast.Statement): ast.Expression | undefined {
  const binding = bindings.findLast(({ node }) => node.start < store.start);
  const loop = binding?.kind === "variable" ? binding.statement : undefined;
  if (loop?.kind !== "For" || store.end > loop.end) return undefined;
  const { target, iterable } = loop;
  const callee = iterable.kind === "Call" && iterable.callee.kind === "Attribute" ? iterable.callee : undefined;
  if (target === binding?.node) return callee?.name.text === "keys" ? callee.value : iterable;
  const isKey = target.kind === "Tuple" && target.elements[0] === binding?.node && callee?.name.text === "items";
  return isKey ? callee.value : undefined;
}

function keysOf(scope: Scope, collection: ast.Expression): StoredNames {
  const listed = listedStrings(scope, collection);
  if (listed) return (name) => listed.includes(name);
  const bindings = collection.kind === "Name" ? (lookupName(scope, collection.text)?.bindings ?? []) : [];
  const [only, second] = bindings;
  return only?.kind === "parameter" && only.node.mode === "keywords" && !second ? "keywords" : ANY_NAME;
}

/** `f"on_{event}"`, `"on_" + event` and `"on_%s" % event` give only names that start so. */
function matchesFixedParts(text: string): StoredNames {
  const prefix = /^f?["'](\w*)/.exec(text)?.[1] ?? "";
  return (name) => name.startsWith(prefix);
}

/** Whether the store is reached only after `hasattr` has found the name, or `getattr` has read it without a default. */
function isKnownToExist(block: ast.Block, store: ast.Statement, variable: string): boolean {
  const looksUp = (node: ast.Node, callee: string): boolean =>
    node.kind === "Call" &&
    lastNameOf(node.callee) === callee &&
    node.args.length === 2 &&
    node.args[1]?.value.kind === "Name" &&
    node.args[1].value.text === variable;
  const requires = (test: ast.Expression): boolean =>
    looksUp(test, "hasattr") || (test.kind === "Logical" && test.operator === "and" && test.operands.some(requires));
  const refusesOthers = (statement: ast.Statement): boolean =>
    statement.kind === "If" &&
    statement.branches.some(
      ({ test, body }) =>
        test.kind === "Unary" &&
        looksUp(test.operand, "hasattr") &&
        ["Raise", "Continue", "Return"].includes(body.at(-1)?.kind ?? ""),
    );
  const top = block.find(({ start, end }) => start <= store.start && store.end <= end);
  if (!top) return false;
  let isKnown = pathTo(top, store.start).some((node) => node.kind === "IfBranch" && requires(node.test));
  for (const statement of block.slice(0, block.indexOf(top) + 1)) {
    forEachNode(statement, (node) => {
      if (node.end <= store.start) isKnown ||= looksUp(node, "getattr") || (node.kind === "If" && refusesOthers(node));
    });
  }
  return isKnown;
}
