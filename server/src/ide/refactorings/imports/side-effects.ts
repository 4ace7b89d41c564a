/** Imports that are there for what running the module does. They are never removed, and nothing is sorted past them. */
import { blocksOf } from "../../../syntax/blocks";
import type * as ast from "../../../syntax/tree";
import { loneCallOf, targetsOf } from "../../editing/blocks";
import { lastNameOf } from "../../semantics/sites";
import { moduleMember, resolveModule } from "../../semantics/modules";
import type { View } from "../../semantics/view";
import { dottedName, type ImportItem, statementOfItem } from "./import-edits";

const KNOWN_FOR_EFFECT =
  /^(readline|rlcompleter|this|antigravity|site|(site|user)customize|setuptools|pillow_\w+|\w+_plugin|__main__)$/;

/** For an import whose name is not used. */
export function isForEffect({ checker, file }: View, item: ImportItem): boolean {
  const statement = statementOfItem(file, item);
  const name = item.kind === "ImportedModule" ? item.module : statement?.kind === "ImportFrom" && statement.module;
  if (!name) return false;
  const location = resolveModule(checker, file.scope, name);
  const target = item.kind === "ImportedName" && location ? moduleMember(checker, location, item.name.text) : undefined;
  if (item.kind === "ImportedName" && target?.kind !== "module") return false;
  if (KNOWN_FOR_EFFECT.test(dottedName(name))) return true;
  const module = (target?.kind === "module" ? target.location : location)?.load();
  if (module?.origin === "workspace") return actsOnImport(module.parsed.tree.body);
  // A library's submodule is how a plugin or a backend gets registered.
  return module?.origin !== "standardLibrary" && item.kind === "ImportedModule" && !item.alias && name.parts.length > 1;
}

/** Whether the code calls something, stores into another's object, or hands a definition to a registry. */
function actsOnImport(block: ast.Block): boolean {
  return block.some((statement) => {
    if (statement.kind === "ClassDef" && statement.args.length > 0) return true;
    if (statement.kind === "FunctionDef" || statement.kind === "ClassDef")
      return statement.decorators.some(mayRegister);
    if (statement.kind === "If" && isMainTest(statement.branches[0]?.test)) return false;
    const storesElsewhere = targetsOf(statement).some(({ kind }) => kind !== "Name");
    return loneCallOf(statement) !== undefined || storesElsewhere || blocksOf(statement).some(actsOnImport);
  });
}

export function mayRegister(decorator: ast.Expression): boolean {
  const name = lastNameOf(decorator.kind === "Call" ? decorator.callee : decorator) ?? "";
  return !/^(dataclass|overload|final|(lru_)?cache|(async)?contextmanager|total_ordering)$/.test(name);
}

export function isMainTest(test: ast.Expression | undefined): boolean {
  return test?.kind === "Comparison" && lastNameOf(test.left) === "__name__";
}
