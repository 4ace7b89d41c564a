/** The strings of a relation that name its model and its far end, so that definition and rename follow them. */
import type * as ast from "../../../syntax/tree";
import { keywordArgument } from "../../declarations/call-syntax";
import { classOfScope } from "../../declarations/classes";
import type { Library } from "../library";
import type { Spelling, SpeltName } from "../spelt-names";
import { concreteModelsOf } from "./classes";
import { ownModelFields, targetNode, targetOf } from "./fields";
import { farEndMember, farEndNamed } from "./relations";

/** A model that cannot be found may be in an app that is not installed here, so none of these is ever wrong. */
function spelling(node: ast.Expression | undefined, read: (text: string) => Partial<SpeltName>): Spelling[] {
  const plain = { offset: 0, isKnown: true, member: undefined, owner: "", noun: "", choices: () => [] };
  return node?.kind === "String" ? [{ node, read: (name) => [{ name, ...plain, ...read(name) }] }] : [];
}

export const DJANGO_REFERENCES: Library = {
  spellings({ checker, scope }, node) {
    const fields = scope.kind === "class" ? [...ownModelFields(checker, classOfScope(checker, scope)).values()] : [];
    const field = fields.find(({ call, isRelation }) => call === node && isRelation);
    const target = field && targetOf(checker, field);
    const [table] = target ? concreteModelsOf(checker, target) : [];
    if (!field || !target || !table) return undefined;
    return [
      ...spelling(targetNode(field), (text) =>
        text.endsWith(target.name) ? { name: target.name, offset: text.length - target.name.length, cls: target } : {},
      ),
      ...spelling(keywordArgument(field.call.args, "related_name"), (text) => {
        const end = farEndNamed(checker, table, "accessor", text, scope);
        return { member: end && farEndMember(checker, table, text, end) };
      }),
    ];
  },
};
