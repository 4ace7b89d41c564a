/**
 * A flag that a module sets beside an optional import, as `HAVE_ZLIB = True` beside `import zlib`. A function that tests
 * the flag knows which branch ran, and so what the other names of that branch hold.
 */
import { lookupName } from "../../scopes/lookup";
import type { Binding, NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { withoutNone } from "../../types/union";
import { isNoneConstant } from "../declarations/call-syntax";
import { importTarget } from "../declarations/imports";
import { meaningOf } from "../declarations/meanings";
import type { Body } from "../engine/body";
import { isSharedVariable } from "../flow/state";
import { type Cause, narrowReference } from "./narrow";

export function narrowByModuleFlag(body: Body, node: ast.Name, cause: Cause): void {
  const { checker, scope } = body;
  const isGlobal = lookupName(scope, node.text)?.scope.kind === "module";
  const meaning = isGlobal && checker.host.extendedNarrowing(body.file) ? meaningOf(checker, scope, node) : undefined;
  if (meaning?.kind !== "variable" || meaning.symbol.scope === body.home) return;
  for (const binding of bindingsBeside(meaning.symbol, cause.branch)) {
    const { name, scope: module } = binding.symbol;
    const local = lookupName(scope, name);
    const [imported] = local?.bindings ?? [];
    const target =
      local !== binding.symbol && imported?.kind === "importFrom" ? importTarget(checker, imported) : undefined;
    if (local?.scope !== module && !(target?.kind === "symbol" && target.symbol === binding.symbol)) continue;
    const isNone = binding.kind === "variable" && isNoneConstant(binding.value);
    const filter = (type: Type): Type => (isNone || type.kind !== "union" ? type : withoutNone(type));
    narrowReference(body, { ...node, text: name }, { filter, isExtended: true }, cause);
  }
}

/** The other bindings in the one `try` block, or handler, that gives the flag this value. */
function bindingsBeside(flag: NameSymbol, value: boolean): Binding[] {
  const constantOf = (binding: Binding): string | undefined =>
    binding.kind === "variable" && binding.scope === flag.scope && binding.value?.kind === "Constant"
      ? binding.value.value
      : undefined;
  const [setting, other] = flag.bindings.filter((binding) => constantOf(binding) === (value ? "True" : "False"));
  if (!setting || other || flag.bindings.length !== 2 || !flag.bindings.every(constantOf)) return [];
  const { start } = setting.node;
  const statement = pathTo(flag.scope.node, start).findLast((node) => node.kind === "Try");
  if (!statement) return [];
  const handlerAt = (offset: number): ast.Node | undefined =>
    statement.handlers.find((each) => each.start <= offset && offset < each.end);
  const isBeside = ({ node, symbol }: Binding): boolean =>
    symbol !== flag &&
    statement.start <= node.start &&
    node.start < statement.end &&
    handlerAt(node.start) === handlerAt(start);
  return [...flag.scope.symbols.values()].flatMap((symbol) =>
    symbol.bindings.length > 1 && !isSharedVariable(symbol) ? symbol.bindings.filter(isBeside) : [],
  );
}
