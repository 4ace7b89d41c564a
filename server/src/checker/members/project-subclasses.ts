/**
 * A framework declares `self.server`, `widget.master` or `winfo_children()` as one of its base classes, while the object that
 * it hands back is of the application's own subclass.
 */
import { enclosingClassScope, lookupName } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { classOfScope, defaultInstance, derivesFrom } from "../declarations/classes";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { outermostFunction } from "../engine/reads";
import { peek } from "../expressions/infer";
import { defineIndexKind, indexEntries } from "../project-index/entries";
import { lastNameOf, WORD, wordsCapturedBy } from "../project-index/kinds";
import { attributeOf } from "./attribute-of";
import { expressionType } from "./expression-types";
import { fromSubclasses } from "./hosts";
import { type Member, memberOf } from "./members";
import { holderOf, receiversOf, storesNamed } from "./stores";

/** The `def`s and assignments that may give a class a member, by its name. */
const MEMBERS = defineIndexKind<ast.Node>({
  name: "members",
  skim: wordsCapturedBy(String.raw`(?:[ \t]def |\bself\.|^[ \t]+)(${WORD})(?=\(| *[=:,])`),
  read(node, add) {
    if (node.kind === "Attribute" && node.value.kind === "Name" && node.value.text === "self")
      add(node.name.text, node);
    for (const statement of node.kind === "ClassDef" ? node.body : []) {
      const target =
        statement.kind === "Assign"
          ? statement.targets[0]
          : statement.kind === "AnnotatedAssign"
            ? statement.target
            : undefined;
      const name = statement.kind === "FunctionDef" ? statement.name.text : target && lastNameOf(target);
      if (name) add(name, statement);
    }
  },
});

/** Whether the value, or the collection that it is an item of, is read from a member that a library declares. */
function isGivenByLibrary(checker: Checker, scope: Scope, value: ast.Expression): boolean {
  const sources = value.kind === "Name" ? sourcesOf(scope, value) : [{ scope, node: value }];
  return sources.some((source) => {
    const read = source.node.kind === "Call" ? source.node.callee : source.node;
    if (read.kind !== "Attribute") return false;
    return armsOf(expressionType(checker, source.scope, read.value)).some((owner) => {
      const declaration = memberOf(checker, owner, read.name.text)?.declaration;
      return declaration !== undefined && isLibraryClass(checker, declaration.owner);
    });
  });
}

/** What an unannotated variable is assigned, or loops over. */
function sourcesOf(scope: Scope, { text }: ast.Name): { scope: Scope; node: ast.Expression }[] {
  return (lookupName(scope, text)?.bindings ?? []).flatMap((binding) => {
    if (
      binding.kind !== "variable" ||
      binding.annotation ||
      outermostFunction(binding.scope) !== outermostFunction(scope)
    )
      return [];
    const { node, parent = scope } = binding.scope;
    if (node.kind === "Comprehension")
      return node.clauses.slice(0, 1).map(({ iterable }) => ({ scope: parent, node: iterable }));
    const source = binding.statement.kind === "For" ? binding.statement.iterable : binding.value;
    return source ? [{ scope: binding.scope, node: source }] : [];
  });
}

/** Built-in classes aside: their values are seldom of a subclass, and their containers hold what the project put in. */
function isLibraryClass(checker: Checker, cls: ClassInfo): boolean {
  const { origin, moduleName } = checker.fileOf(cls.outerScope);
  return origin !== "workspace" && moduleName !== "builtins" && moduleName !== "typing";
}

/** A class of the project with an unannotated `__new__` may, as `Path` does, make an instance of a subclass. */
function choosesSubclass(checker: Checker, cls: ClassInfo): boolean {
  const maker = cls.bodyScope?.symbols.get("__new__")?.bindings.at(-1);
  return maker?.kind === "function" && !maker.node.returns && checker.fileOf(cls.outerScope).origin === "workspace";
}

export function projectSubclassAttribute(
  body: Body,
  { value, name }: ast.Attribute,
  receiver: Type,
): Member | undefined {
  const { checker } = body;
  if (receiver.kind !== "instance") return undefined;
  const isHandedBack = isLibraryClass(checker, receiver.cls) && isGivenByLibrary(checker, body.scope, value);
  if (!isHandedBack && !choosesSubclass(checker, receiver.cls)) return undefined;
  // Of the several classes that a library says it may give, the project need have derived from only one.
  const bases = [receiver, ...armsOf(peek(body, value))].flatMap((arm) =>
    arm.kind === "instance" && (arm === receiver || isLibraryClass(checker, arm.cls)) ? [arm.cls] : [],
  );
  const scopes = indexEntries(checker, MEMBERS, name.text, body.scope).flatMap(({ scope }) =>
    scope.kind === "class" ? scope : (enclosingClassScope(scope) ?? []),
  );
  const holders = storesNamed(checker, name.text, body.scope)
    .flatMap((store) => receiversOf(checker, store))
    .flatMap((target) => holderOf(checker, target) ?? []);
  const classes = new Set([...scopes.map((scope) => classOfScope(checker, scope)), ...holders]);
  const found = [...classes]
    .filter((cls) => bases.some((base) => derivesFrom(checker, cls, base)))
    .flatMap((cls) => {
      const member = attributeOf(checker, defaultInstance(checker, cls), name.text, body.scope);
      return member?.declaration ? [{ cls, member }] : [];
    });
  return fromSubclasses(checker, "projectSubclass", found);
}
