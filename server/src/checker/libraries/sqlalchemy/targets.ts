/** The model that a relationship leads to, and the foreign keys that say whether it gives one row or many. */
import type * as ast from "../../../syntax/tree";
import { fold } from "../../../diagnostics/spelling";
import type { ClassInfo } from "../../../types/type";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { classInfoOf, shapeOf } from "../../declarations/classes";
import { resolveName } from "../../declarations/imports";
import { meaningOf, meaningOfSymbol } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineIndexKind, indexEntries } from "../../project-index/entries";
import { lastNameOf, WORD, wordsCapturedBy } from "../../project-index/kinds";
import { mappedAttributes, type MappedCall } from "./attributes";
import { assignedIn, isModel } from "./bases";

/** Class statements that have a base, by their name. */
const CLASSES = defineIndexKind<ast.ClassDef>({
  name: "classes",
  skim: wordsCapturedBy(String.raw`\bclass\s+(${WORD})\s*\(`),
  read(node, add) {
    if (node.kind === "ClassDef" && node.args.length > 0) add(node.name.text, node);
  },
});

/** SQLAlchemy looks a name up among all the models, whatever the module imports. */
function modelNamed(checker: Checker, { scope }: MappedCall, name: string): ClassInfo | undefined {
  const symbol = resolveName(checker, scope.module, name);
  const meaning = symbol && meaningOfSymbol(checker, symbol);
  if (meaning?.kind === "class" && isModel(checker, meaning.cls)) return meaning.cls;
  if (checker.fileOf(scope).origin !== "workspace") return undefined;
  const [only, second] = indexEntries(checker, CLASSES, name, scope)
    .filter((entry) => entry.scope.kind === "module")
    .map((entry) => classInfoOf(checker, entry.scope, entry.node))
    .filter((cls) => isModel(checker, cls));
  return second ? undefined : only;
}

export function targetOf(checker: Checker, relationship: MappedCall): ClassInfo | undefined {
  const { args, scope } = relationship;
  const given = positionalArguments(args)[0] ?? keywordArgument(args, "argument");
  const node = given?.kind === "Lambda" ? given.body : given;
  if (node?.kind === "String") return modelNamed(checker, relationship, node.value.split(".").at(-1) ?? "");
  const meaning = node && meaningOf(checker, scope, node);
  return meaning?.kind === "class" && isModel(checker, meaning.cls) ? meaning.cls : undefined;
}

/** A table with no `__tablename__` is named after its class, with or without underscores. */
function namesTable(checker: Checker, model: ClassInfo, reference: ast.Expression | undefined): boolean {
  const ancestors = shapeOf(checker, model).mro.map(({ cls }) => cls);
  if (reference?.kind === "Attribute") return ancestors.some(({ name }) => name === lastNameOf(reference.value));
  const table = reference?.kind === "String" ? reference.value.split(".").at(-2) : undefined;
  return ancestors.some((cls) => {
    const given = assignedIn(cls, "__tablename__");
    return table !== undefined && (given?.kind === "String" ? given.value === table : fold(cls.name) === fold(table));
  });
}

/** The columns of `source` that refer to the table of `target`, by name. */
export function foreignKeys(checker: Checker, source: ClassInfo, target: ClassInfo): [string, MappedCall][] {
  return [...mappedAttributes(checker, source)].filter(([, { args }]) =>
    positionalArguments(args).some(
      (node) =>
        node.kind === "Call" &&
        lastNameOf(node.callee) === "ForeignKey" &&
        namesTable(checker, target, node.args[0]?.value),
    ),
  );
}
