import { UNKNOWN } from "../../types/create";
import type { ModuleType } from "../../types/type";
import { exportedSymbol, locationOf, moduleMember, moduleType } from "../declarations/imports";
import { symbolType } from "../declarations/symbols";
import type { Checker } from "../engine/checker";
import { loadModule } from "../engine/reads";
import { computedModuleAttribute } from "./computed-names";
import { hooks } from "../libraries/registry";
import { servedType } from "./dynamic-members";
import { instanceAttribute, type Member, memberWith } from "./members";
import { privateModuleAttribute } from "./stub-gaps";
import { suppliedBy } from "./suppliers";

export function moduleAttribute(checker: Checker, module: ModuleType, name: string): Member | undefined {
  const location = locationOf(module);
  const target = moduleMember(checker, location, name);
  if (target.kind === "symbol")
    return {
      type: symbolType(checker, target.symbol),
      declaration: undefined,
      symbol: target.symbol,
      accessor: undefined,
    };
  if (target.kind === "module") return memberWith(moduleType(checker, target.location));
  if (name === "__file__") return memberWith(checker.standard.str);
  const inherited = instanceAttribute(checker, module, name);
  if (inherited) return inherited;
  if (target.kind === "unresolved") return memberWith(UNKNOWN);
  const file = loadModule(checker, location);
  if (!file) return undefined;
  const [added] = hooks().addedToModule.flatMap((find) => find(checker, file, name) ?? []);
  if (added) return memberWith(added);
  const hook = exportedSymbol(checker, file, "__getattr__");
  const type = hook && servedType(checker, symbolType(checker, hook), name);
  return type
    ? suppliedBy({ reason: "getattr" }, type)
    : (computedModuleAttribute(checker, file, name) ?? privateModuleAttribute(checker, file, name));
}
