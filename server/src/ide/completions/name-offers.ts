/** The names in scope. */
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { isSubclassOf } from "../semantics/classes";
import { meaningOfSymbol, symbolType } from "../semantics/names";
import { homeOf } from "../semantics/sites";
import { type VisibleName, visibleNames } from "../semantics/visible-names";
import { inAlphabeticalOrder, type Offer } from "./completion";
import { describeValue } from "./describe";
import type { Facts } from "./facts";
import { readingTest } from "./ranking/file-usage";
import { placeClues } from "./ranking/place";
import type { Clues } from "./ranking/weights";
import type { Role } from "./roles";
import type { CompletionSite } from "./site";

export function nameOffers(
  site: CompletionSite,
  facts: Facts,
  names: readonly VisibleName[],
  role: Role,
  expected: Type | undefined,
): Offer[] {
  const { checker } = site;
  const inPlace = placeClues(site, site.path.length - 1, expected);
  const isRead = readingTest(facts.cursor);
  const offers = names.flatMap(({ name, symbol, origin }): Offer[] => {
    const narrowed = symbol && facts.live?.get(symbol);
    if (symbol && (isBeingTyped(site, symbol) || (!narrowed && role !== "type" && isBoundLater(site, facts, symbol))))
      return [];
    const type = narrowed ?? (symbol && symbolType(checker, symbol));
    const recursive = isEnclosing(site, symbol);
    const boundAt = symbol?.scope.module === site.file.scope && !recursive ? lastBoundAt(site, symbol) : undefined;
    const clues: Clues = {
      ...inPlace(type),
      // A function's own result always fits its `return`, which says nothing.
      ...(recursive && { resultFits: false }),
      local: origin === "local",
      builtin: origin === "builtin",
      recursive,
      wrongKind: role !== "value" && !suitsRole(site, role, symbol, type),
      unreadLocal: origin === "local" && boundAt !== undefined && !isRead(name, boundAt, site.offset),
      unreadInFile: origin === "module" && boundAt !== undefined && !isRead(name, boundAt, Infinity),
    };
    return [
      {
        ...describeValue(checker, name, type, "name"),
        clues,
        describe: () => ({ type, subject: symbol && { symbol } }),
      },
    ];
  });
  return inAlphabeticalOrder(offers);
}

/** The end of the name in the symbol's last binding above the cursor, or else in its first. */
function lastBoundAt({ offset }: CompletionSite, { bindings }: NameSymbol): number | undefined {
  const ends = bindings.map(({ node }) => ("name" in node ? node.name.end : node.end));
  return ends.findLast((end) => end < offset) ?? ends[0];
}

function isEnclosing({ path }: CompletionSite, symbol: NameSymbol | undefined): boolean {
  return symbol?.bindings.some(({ kind, node }) => kind === "function" && path.includes(node)) ?? false;
}

/** A half-typed target is a symbol too, but no help. */
export function isBeingTyped({ path, file }: CompletionSite, { bindings, scope }: NameSymbol): boolean {
  const innermost = path.slice(-2);
  return (
    scope.module === file.scope && bindings.every(({ node }) => innermost.includes(node) && node.kind !== "FunctionDef")
  );
}

/** Whether the body that is running at the cursor binds the name only further down. */
function isBoundLater({ scope, offset }: CompletionSite, { live }: Facts, symbol: NameSymbol): boolean {
  const isOwn = live !== undefined && symbol.scope === homeOf(scope);
  const boundAt = ({ node }: NameSymbol["bindings"][number]) =>
    node.kind === "Name" || node.kind === "Parameter" ? node.start : node.end;
  return (
    isOwn &&
    symbol.bindings.every(
      (binding) =>
        binding.scope === symbol.scope &&
        (boundAt(binding) >= offset || (binding.kind === "variable" && (binding.value?.end ?? 0) >= offset)),
    )
  );
}

/** Whether the name is of the kind that the role asks for. A module may hold one that is. */
function suitsRole(
  { checker }: CompletionSite,
  role: Role,
  symbol: NameSymbol | undefined,
  type: Type | undefined,
): boolean {
  if (type?.kind === "module") return true;
  if (type?.kind === "unknown") return role !== "type" || symbol?.bindings[0]?.kind !== "variable";
  switch (role) {
    case "type": {
      const kind = symbol && meaningOfSymbol(checker, symbol).kind;
      return kind === "class" || kind === "alias" || kind === "special" || kind === "typeVariable";
    }
    case "exception": {
      const instance = type?.kind === "class" ? type.instance : type;
      return instance?.kind === "instance" && isSubclassOf(checker, instance.cls, "BaseException");
    }
    case "decorator":
      return symbol !== undefined && checker.fileOf(symbol.scope).moduleName === "builtins"
        ? ["property", "staticmethod", "classmethod"].includes(symbol.name)
        : type?.kind === "function" || type?.kind === "overloaded" || type?.kind === "property";
    default:
      return type?.kind === "class" || (type?.kind === "typeForm" && role === "class");
  }
}

/** After `global` or `nonlocal`. */
export function outerNameOffers({ checker, scope, file, node }: CompletionSite, statement: ast.OuterNames): Offer[] {
  const given = statement.names.filter((name) => name !== node).map(({ text }) => text);
  const [outer, origin] = statement.kind === "Global" ? [file.scope, "module"] : [scope.parent ?? scope, "local"];
  return visibleNames(checker, outer).flatMap((visible) => {
    const { name, symbol } = visible;
    if (!symbol || visible.origin !== origin || given.includes(name) || symbol.scope.kind === "class") return [];
    return describeValue(checker, name, symbolType(checker, symbol), "name");
  });
}
