/** What the code that owns an unannotated container puts into it: its function, its module, or for `self.x` its class. */
import { MAX_STORES_FOLLOWED } from "../../limits";
import { assignedAttributes } from "../../scopes/attributes";
import { scopeOf } from "../../scopes/binder";
import { lookupName } from "../../scopes/lookup";
import type { Binding, Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import { declaredBinding } from "../declarations/symbols";
import { createBody } from "../engine/body";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf } from "../engine/reads";
import { peek } from "../expressions/infer";
import { runHome } from "../statements/statements";
import { sliceFor } from "../summaries/slices";
import { filled } from "./fill";
import { isNewContainer, type Path, type Store, usesIn } from "./uses";

export interface Insertion {
  readonly path: Path;
  readonly count: Store["count"];
  readonly key: Type | undefined;
  readonly value: Type;
}

export interface Contents {
  readonly insertions: readonly Insertion[];
  readonly isExposed: boolean;
}

const UNSEEN: Contents = { insertions: [], isExposed: true };

const CONTENTS = defineQuery(computeContents, () => UNSEEN, isSameContents);

/** The type of a variable that is given a new container, with all that is put into it afterwards. */
export function withContents(checker: Checker, binding: VariableBinding, created: Type): Type {
  if (created.kind !== "instance" || !isNewContainer(binding.value) || checker.fileOf(binding.scope).isStub)
    return created;
  if (declaredBinding(binding.symbol)) return created;
  return filled(checker, created, checker.ask(CONTENTS, binding.scope, binding), binding.value);
}

function isSameContents(left: Contents, right: Contents): boolean {
  const spelt = ({ insertions, isExposed }: Contents): string =>
    JSON.stringify([
      isExposed,
      ...new Set(insertions.map((each) => [each.path, each.count, each.key?.id, each.value.id].join())),
    ]);
  return spelt(left) === spelt(right);
}

function computeContents(checker: Checker, binding: VariableBinding): Contents {
  const { bodies, isExposed } = storesByBody(checker, binding);
  const insertions = bodies.flatMap(({ scope, stores }) => insertionsOf(checker, scope, stores));
  // Any code may reach an attribute through its owner.
  return { insertions, isExposed: isExposed || binding.symbol.scope.kind === "class" };
}

/** The statements that `withContents` learns from. */
export function storesInto(checker: Checker, binding: VariableBinding): { scope: Scope; statement: ast.Statement }[] {
  if (!isNewContainer(binding.value) || declaredBinding(binding.symbol)) return [];
  return storesByBody(checker, binding).bodies.flatMap(({ scope, stores }) =>
    stores.map(({ statement }) => ({ scope, statement })),
  );
}

function storesByBody(
  checker: Checker,
  binding: VariableBinding,
): { bodies: { scope: Scope; stores: readonly Store[] }[]; isExposed: boolean } {
  const { symbol } = binding;
  const users =
    symbol.scope.kind === "function" ? usersOf(checker, symbol.scope) : checker.ask(USERS, symbol.scope, symbol.scope);
  const { storing = [], isExposed = false } = users.get(symbol.name) ?? {};
  const bodies = storing.map(({ scope, key }) => {
    const stores = usesIn(checker, scope).byKey.get(key)?.stores ?? [];
    return { scope, stores: scope === binding.scope ? storesAfter(binding, stores) : stores };
  });
  return { bodies, isExposed };
}

/** A name that is used again for another container does not mix their items. */
function storesAfter({ node, symbol, scope, statement }: VariableBinding, stores: readonly Store[]): readonly Store[] {
  if (node.kind !== "Name") return stores;
  const around = pathTo(scope.node, statement.start);
  const replaces = (other: Binding): boolean =>
    other.kind === "variable" &&
    other.scope === scope &&
    other.value !== undefined &&
    other.node.start > node.start &&
    pathTo(scope.node, other.statement.start).every((outer) => !isBranch(outer) || around.includes(outer));
  const end = symbol.bindings.find(replaces)?.node.start ?? Infinity;
  return stores.filter((store) => node.start < store.statement.start && store.statement.start < end);
}

function isBranch({ kind }: ast.Node): boolean {
  return kind === "If" || kind === "IfBranch" || kind === "ExceptHandler" || kind === "MatchCase";
}

function insertionsOf(checker: Checker, scope: Scope, all: readonly Store[]): Insertion[] {
  const stores = all.slice(0, MAX_STORES_FOLLOWED);
  const found = new Map<Store, Insertion>();
  const onStatement = (statement: ast.Statement): void => {
    for (const store of stores) {
      if (store.statement !== statement) continue;
      const { path, count, key, value } = store;
      const keyType = key?.kind === "Identifier" ? checker.standard.literal(key.text) : key && peek(body, key);
      found.set(store, { path, count, key: keyType, value: value ? peek(body, value) : UNKNOWN });
    }
  };
  const reads = stores.flatMap(({ statement, key, value }) => {
    const nodes = [key, value].filter((node) => node !== undefined);
    return nodes.map((node) => ({ node, statement }));
  });
  const slice = sliceFor(checker, scope, { steps: [], reads });
  const body = createBody(checker, scope, { kind: "summary", slice, observer: { onStatement } });
  if (stores.length > 0) runHome(body);
  const unfollowed = all
    .slice(MAX_STORES_FOLLOWED)
    .map(({ path, count }) => ({ path, count, key: UNKNOWN, value: UNKNOWN }));
  return [...found.values(), ...unfollowed];
}

interface Users {
  /** The bodies that store into it, each with the key that it has there. */
  readonly storing: { readonly scope: Scope; readonly key: string }[];
  isExposed: boolean;
}

/** Asked apart from the contents, so that an edit to a function that stores nothing leaves those alone. */
const USERS = defineQuery(usersOf, (): ReadonlyMap<string, Users> => new Map(), areSameUsers);

function areSameUsers(left: ReadonlyMap<string, Users>, right: ReadonlyMap<string, Users>): boolean {
  const areSame = (one: Users, other: Users | undefined): boolean =>
    one.isExposed === other?.isExposed &&
    one.storing.length === other.storing.length &&
    one.storing.every(({ scope, key }, i) => scope === other.storing[i]?.scope && key === other.storing[i].key);
  return left.size === right.size && [...left].every(([name, users]) => areSame(users, right.get(name)));
}

/** For each container that a scope's variables, or a class's attributes, start with: who uses it. */
function usersOf(checker: Checker, owner: Scope): ReadonlyMap<string, Users> {
  const symbols = [...owner.symbols.values(), ...(owner.kind === "class" ? assignedAttributes(owner).values() : [])];
  const table = new Map<string, Users>();
  for (const { name, bindings } of symbols)
    if (bindings.some((each) => each.kind === "variable" && isNewContainer(each.value)))
      table.set(name, { storing: [], isExposed: false });
  const visit = (scope: Scope, prefix: string | undefined): void => {
    const { byKey, nested, classes } = usesIn(checker, scope);
    for (const [name, users] of table) {
      const key = prefix ? `${prefix}.${name}` : name;
      const uses = byKey.get(key);
      if (!uses || (!prefix && lookupName(scope, name)?.scope !== owner)) continue;
      if (uses.stores.length > 0) users.storing.push({ scope, key });
      users.isExposed ||= uses.isExposed && owner.kind !== "class";
    }
    for (const node of nested)
      visit(
        innerScopeOf(checker, { node, scope }),
        scope === owner && owner.kind === "class" ? node.parameters[0]?.name.text : prefix,
      );
    if (owner.kind !== "class") for (const node of classes) visit(scopeOf(node, scope), prefix);
  };
  visit(owner, undefined);
  return table;
}
