/**
 * A framework declares `self.server`, `self.master` or `self.parent()` as one of its base classes, while the object that
 * it hands back is of the application's own subclass.
 */
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { classOfScope, defaultInstance, derivesFrom } from "../declarations/classes";
import type { Body } from "../engine/body";
import { peek } from "../expressions/infer";
import { enclosingClassScope } from "../expressions/names";
import { indexEntries, type IndexKind } from "../project-index/entries";
import { lastNameOf, WORD, wordsCapturedBy } from "../project-index/kinds";
import { attributeOf } from "./attribute-of";
import { classOfSelf, fromSubclasses } from "./hosts";
import { type Member, memberOf } from "./members";
import { holderOf, receiversOf, storesNamed } from "./stores";

/** The `def`s and assignments that may give a class a member, by its name. */
const MEMBERS: IndexKind<ast.Node> = {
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
};

/** Whether the value is read from `self`, by a member that a library declares. */
function isGivenByLibrary(body: Body, value: ast.Expression): boolean {
  const read = value.kind === "Call" ? value.callee : value;
  const owner = read.kind === "Attribute" ? peek(body, read.value) : undefined;
  if (read.kind !== "Attribute" || !owner || !classOfSelf(body.checker, owner)) return false;
  const declaration = memberOf(body.checker, owner, read.name.text)?.declaration;
  return declaration !== undefined && body.checker.fileOf(declaration.owner.outerScope).origin !== "workspace";
}

export function projectSubclassAttribute(
  body: Body,
  { value, name }: ast.Attribute,
  receiver: Type,
): Member | undefined {
  const { checker } = body;
  const base = receiver.kind === "instance" ? receiver.cls : undefined;
  if (!base?.fullName.includes(".") || !isGivenByLibrary(body, value)) return undefined;
  const scopes = indexEntries(checker, MEMBERS, name.text, body.scope).flatMap(({ scope }) =>
    scope.kind === "class" ? scope : (enclosingClassScope(scope) ?? []),
  );
  const holders = storesNamed(checker, name.text, body.scope)
    .flatMap((store) => receiversOf(checker, store))
    .flatMap((target) => holderOf(checker, target) ?? []);
  const classes = new Set([...scopes.map((scope) => classOfScope(checker, scope)), ...holders]);
  const found = [...classes]
    .filter((cls) => derivesFrom(checker, cls, base))
    .flatMap((cls) => {
      const member = attributeOf(checker, defaultInstance(checker, cls), name.text, body.scope);
      return member?.declaration ? [{ cls, member }] : [];
    });
  return fromSubclasses(checker, "projectSubclass", found);
}
