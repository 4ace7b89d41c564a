/** The names in scope, those that suit the place first. */
import { isSubclassOf } from "../../checker/declarations/classes";
import { meaningOfSymbol } from "../../checker/declarations/meanings";
import { symbolType } from "../../checker/declarations/symbols";
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { homeOf } from "../semantics/sites";
import { type VisibleName, visibleNames } from "../semantics/visible-names";
import { inRankOrder, type Offer, privacyOf, type Ranked } from "./completion";
import { describeValue, Fit, fitFor } from "./describe";
import type { Facts } from "./facts";
import type { Role } from "./roles";
import type { Site } from "./site";

export interface NameOffers {
  /** Of the type or the kind that the place asks for. */
  readonly suited: Offer[];
  /** The file's other names. */
  readonly near: Offer[];
  /** The other built-ins. */
  readonly far: Offer[];
}

export function nameOffers(
  site: Site,
  facts: Facts,
  names: readonly VisibleName[],
  role: Role,
  expected: Type | undefined,
): NameOffers {
  const { checker } = site;
  const fitOf = fitFor(checker, expected);
  const groups: Record<keyof NameOffers, Ranked[]> = { suited: [], near: [], far: [] };
  for (const { name, symbol, origin } of names) {
    const narrowed = symbol && facts.live?.get(symbol);
    if (symbol && (isBeingTyped(site, symbol) || (!narrowed && role !== "type" && isBoundLater(site, facts, symbol))))
      continue;
    const type = narrowed ?? (symbol && symbolType(checker, symbol));
    const isBuiltin = origin === "builtin";
    const fit =
      role === "value"
        ? isBuiltin || isEnclosing(site, symbol)
          ? Fit.Neither
          : fitOf(type)
        : fitOfKind(site, role, symbol, type);
    const offer = {
      ...describeValue(checker, name, type, "name"),
      describe: () => ({ type, subject: symbol && { symbol } }),
    };
    const group = fit !== Fit.Neither ? "suited" : isBuiltin || privacyOf(name) === 2 ? "far" : "near";
    // Most capitalised built-ins are exceptions, which are seldom what is meant outside `raise` and `except`.
    const isRare = isBuiltin && /^[A-Z]/.test(name);
    groups[group].push({
      offer,
      rank: [fit, ["local", "module", "builtin"].indexOf(origin), privacyOf(name), Number(isRare)],
    });
  }
  return { suited: inRankOrder(groups.suited), near: inRankOrder(groups.near), far: inRankOrder(groups.far) };
}

/** A function's own result always fits its `return`, but recursion is rare. */
function isEnclosing({ path }: Site, symbol: NameSymbol | undefined): boolean {
  return symbol?.bindings.some(({ kind, node }) => kind === "function" && path.includes(node)) ?? false;
}

/** A half-typed target is a symbol too, but no help. */
export function isBeingTyped({ path, file }: Site, { bindings, scope }: NameSymbol): boolean {
  const innermost = path.slice(-2);
  return (
    scope.module === file.scope && bindings.every(({ node }) => innermost.includes(node) && node.kind !== "FunctionDef")
  );
}

/** Whether the body that is running at the cursor binds the name only further down. */
function isBoundLater({ scope, offset }: Site, { live }: Facts, symbol: NameSymbol): boolean {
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

function fitOfKind({ checker }: Site, role: Role, symbol: NameSymbol | undefined, type: Type | undefined): number {
  const when = (holds: boolean): number => (holds ? Fit.Value : type?.kind === "module" ? Fit.Result : Fit.Neither);
  switch (role) {
    case "type": {
      const kind = symbol && meaningOfSymbol(checker, symbol).kind;
      return when(kind === "class" || kind === "alias" || kind === "special" || kind === "typeVariable");
    }
    case "exception": {
      const instance = type?.kind === "class" ? type.instance : type;
      return when(instance?.kind === "instance" && isSubclassOf(checker, instance.cls, "BaseException"));
    }
    case "decorator":
      return when(
        symbol !== undefined && checker.fileOf(symbol.scope).moduleName === "builtins"
          ? ["property", "staticmethod", "classmethod"].includes(symbol.name)
          : type?.kind === "function" || type?.kind === "overloaded" || type?.kind === "property",
      );
    default:
      return when(type?.kind === "class" || (type?.kind === "typeForm" && role === "class"));
  }
}

/** After `global` or `nonlocal`. */
export function outerNameOffers({ checker, scope, file, node }: Site, statement: ast.OuterNames): Offer[] {
  const given = statement.names.filter((name) => name !== node).map(({ text }) => text);
  const [outer, origin] = statement.kind === "Global" ? [file.scope, "module"] : [scope.parent ?? scope, "local"];
  return visibleNames(checker, outer).flatMap((visible) => {
    const { name, symbol } = visible;
    if (!symbol || visible.origin !== origin || given.includes(name) || symbol.scope.kind === "class") return [];
    return describeValue(checker, name, symbolType(checker, symbol), "name");
  });
}
