/** `if path.exists:` tests the method, which is always true, where its result was meant. */
import { lookupName } from "../../../scopes/lookup";
import type * as ast from "../../../syntax/tree";
import { type FunctionType, isPositional, takesKeyword } from "../../../types/type";
import { ownMember } from "../../declarations/class-members";
import { type Body, report } from "../../engine/body";
import { peek } from "../../expressions/infer";
import { memberOf } from "../../members/members";
import { subclassesOf } from "../../project-index/subclasses";
import type { Rule } from "../rule";

export const UNCALLED_CONDITIONS: Rule = { condition: checkCondition };

function checkCondition(body: Body, test: ast.Expression): void {
  if (test.kind === "Unary" && test.operator === "not") return checkCondition(body, test.operand);
  if (test.kind === "Logical") return test.operands.forEach((operand) => checkCondition(body, operand));
  if (test.kind !== "Name" && test.kind !== "Attribute") return;
  if (test.kind === "Name" && !isDefinition(body, test)) return;
  const type = peek(body, test);
  if (type.kind !== "function" || !type.definition || type.definition.wrappers.length > 0 || needsArguments(type))
    return;
  if (test.kind === "Name" || isAlwaysMethod(body, test))
    report(body, "uncalledCondition", test, { name: (test.kind === "Name" ? test : test.name).text });
}

/** One that needs arguments has not just lost its brackets: the test is for whether it is there. */
function needsArguments({ parameters }: FunctionType): boolean {
  return parameters.some((each) => !each.hasDefault && (isPositional(each) || takesKeyword(each)));
}

function isDefinition({ scope }: Body, { text }: ast.Name): boolean {
  const [binding, other] = lookupName(scope, text)?.bindings ?? [];
  return !other && (binding?.kind === "function" || binding?.kind === "importFrom");
}

/** An instance or a subclass may put something else in a method's place, such as `None`. */
function isAlwaysMethod(body: Body, { value, name }: ast.Attribute): boolean {
  const { checker } = body;
  const member = memberOf(checker, peek(body, value), name.text);
  const symbol = member?.symbol ?? member?.declaration?.symbol;
  if (!symbol?.bindings.every(({ kind }) => kind === "function") || member?.declaration?.attribute) return false;
  const owner = member?.declaration?.owner;
  if (!owner || owner.known) return true;
  return subclassesOf(checker, owner).every((subclass) => {
    const override = ownMember(checker, subclass, name.text);
    return !override || (!override.attribute && override.symbol?.bindings.every(({ kind }) => kind === "function"));
  });
}
