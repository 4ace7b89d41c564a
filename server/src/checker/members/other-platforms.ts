/** Code that is written for another platform uses names that the standard library has only there. */
import type { Scope } from "../../scopes/scope";
import { blocksOf } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { locationOf } from "../declarations/imports";
import { Checker } from "../engine/checker";
import { blockOf, loadModule } from "../engine/reads";
import { fileEntries, type IndexEntry } from "../project-index/entries";
import { CALLS, lastNameOf } from "../project-index/kinds";
import type { Member } from "./members";
import { suppliedBy } from "./suppliers";

const PLATFORM_MODULE =
  /(^|[._])(win(32|api|dows|utils|console)?|nt|darwin|mac(os)?|osx|(free|open|net)?bsd|sunos)($|[._])/i;

/** A name that the module has on another platform, in a file that is named for one or that asks the module what it has. */
export function otherPlatformAttribute(
  checker: Checker,
  { value, name }: ast.Attribute,
  receiver: Type,
  from: Scope,
): Member | undefined {
  const [module] = receiver.kind === "intersection" ? receiver.parts : [receiver];
  const stub = module?.kind === "module" ? loadModule(checker, locationOf(module)) : undefined;
  if (stub?.origin !== "standardLibrary" || !isDeclaredByPlatform(blockOf(checker, stub.scope), name.text))
    return undefined;
  const asksModule = ({ node }: IndexEntry<ast.Call>): boolean =>
    node.args[0] !== undefined && lastNameOf(node.args[0].value) === lastNameOf(value);
  const isMeant =
    PLATFORM_MODULE.test(checker.fileOf(from).moduleName) ||
    // Importing a module that has nothing for this platform fails, so what follows runs only where it works.
    [...stub.scope.symbols.values()].every(({ bindings }) =>
      bindings.every(({ kind }) => kind === "import" || kind === "importFrom"),
    ) ||
    fileEntries(checker, CALLS, "hasattr", from).some(asksModule);
  return isMeant ? suppliedBy({ reason: "otherPlatform" }) : undefined;
}

function isDeclaredByPlatform(block: ast.Block, name: string): boolean {
  const testsPlatform = ({ test }: ast.IfBranch): boolean => {
    let isFound = false;
    forEachNode(test, (node) => (isFound ||= node.kind === "Attribute" && node.name.text === "platform"));
    return isFound;
  };
  const declares = (statement: ast.Statement): boolean =>
    statement.kind === "FunctionDef" || statement.kind === "ClassDef"
      ? statement.name.text === name
      : statement.kind === "AnnotatedAssign"
        ? lastNameOf(statement.target) === name
        : statement.kind === "ImportFrom"
          ? statement.names.some((each) => each.name.text === name)
          : blocksOf(statement).flat().some(declares);
  return block.some(
    (statement) => statement.kind === "If" && statement.branches.some(testsPlatform) && declares(statement),
  );
}
