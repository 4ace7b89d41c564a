/** In `class C`, Python reads `x.__name` as `x._C__name`. So the member is out of reach elsewhere, even in a subclass. */
import { enclosingClassScope } from "../../../scopes/lookup";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo, Type } from "../../../types/type";
import { findMember, ownMember } from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import { isPrivateName } from "../../declarations/signatures";
import { type Body, report } from "../../engine/body";
import type { Member } from "../../members/members";
import { indexEntries } from "../../project-index/entries";
import { STORES } from "../../project-index/kinds";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Rule } from "../rule";

export const PRIVATE_NAMES: Rule = { attribute: checkPrivateName };

function checkPrivateName(body: Body, node: ast.Attribute, receiver: Type, { declaration }: Member): void {
  const { checker, scope } = body;
  const name = node.name.text;
  if (!declaration || declaration.synthesized || !isPrivateName(name)) return;
  const { owner } = declaration;
  const around = (scope.kind === "class" ? scope : enclosingClassScope(scope))?.node;
  const prefix = around?.kind === "ClassDef" ? prefixOf(around.name.text) : "";
  const cls = runtimeInstance(checker, receiver.kind === "class" ? receiver.instance : receiver)?.cls ?? owner;
  const { mro, hasUnknownBase } = shapeOf(checker, cls);
  const hasIt = (each: ClassInfo): boolean => prefixOf(each.name) === prefix && !!ownMember(checker, each, name);
  if (hasIt(owner) || mro.some((ancestor) => hasIt(ancestor.cls))) return;
  if (hasUnknownBase || checker.fileOf(owner.outerScope).isStub || findMember(checker, cls, "__getattr__")) return;
  // Code outside the class may have stored an attribute of its own under the name.
  const stores = indexEntries(checker, STORES, name, scope);
  if (stores.every((store) => enclosingClassScope(store.scope) === owner.bodyScope))
    report(body, "privateName", node.name, { name, cls: owner, stored: `${prefixOf(owner.name)}${name}` });
}

function prefixOf(className: string): string {
  const stem = className.replace(/^_+/, "");
  return stem && `_${stem}`;
}
