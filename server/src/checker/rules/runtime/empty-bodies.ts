/** A function that promises a result, and whose body is only `pass` or a docstring. `...` says that none is meant to be there. */
import { NONE } from "../../../types/create";
import type { ClassInfo } from "../../../types/type";
import { isTrivialBody } from "../../declarations/abstract-members";
import { isEllipsis } from "../../declarations/call-syntax";
import { ownMember } from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import { signatureOfScope } from "../../declarations/signatures";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { blockOf } from "../../engine/reads";
import { subclassesOf } from "../../project-index/subclasses";
import { isAssignable } from "../../relations/assignable";
import type { Rule } from "../rule";
import { isForCheckersOnly } from "./evaluation";

export const EMPTY_BODIES: Rule = { body: checkEmptyBody };

function checkEmptyBody(body: Body): void {
  const { checker, home, returns } = body;
  const { node } = home;
  const block = blockOf(checker, home);
  if (node.kind !== "FunctionDef" || !node.returns || !returns || block.length === 0 || !isTrivialBody(block)) return;
  if (block.some((statement) => statement.kind === "ExpressionStatement" && isEllipsis(statement.value))) return;
  const definition = signatureOfScope(checker, home)?.definition;
  // A decorator may supply the result, or use only the signature.
  if (!definition || definition.isAbstract || definition.isOverload || definition.wrappers.length > 0) return;
  if (isAssignable(checker, NONE, returns) || isForCheckersOnly(body, node)) return;
  if (!definition.owner || !isInterface(checker, definition.owner, definition.name))
    report(body, "emptyBody", node.returns, { name: definition.name, target: returns });
}

function isInterface(checker: Checker, cls: ClassInfo, method: string): boolean {
  const { isProtocol, hasUnknownBase, metaclass } = shapeOf(checker, cls);
  if (isProtocol || hasUnknownBase || metaclass) return true;
  return subclassesOf(checker, cls).some((subclass) => ownMember(checker, subclass, method));
}
