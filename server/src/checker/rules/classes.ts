/** Checks the header of a class statement. Its members are checked with its body: see `bodies.ts`. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import type { ClassInfo } from "../../types/type";
import { abstractMembers } from "../declarations/abstract-members";
import { hasClassDecorator, shapeOf } from "../declarations/classes";
import { type Body, report } from "../engine/body";
import { libraries } from "../libraries/registry";
import { checkAncestry } from "./ancestry";
import { checkBases } from "./bases";
import { checkClassKeywords } from "./class-keywords";
import { checkClassParameters } from "./class-parameters";
import { checkDecoratorPlaces } from "./decorators";
import { checkInheritedTogether } from "./overrides";
import { checkRedefinition } from "./redefinitions";
import type { Rule } from "./rule";
import { checkProtocolVariance } from "./variance";

export const CLASSES: Rule = { class: checkClass };

function checkClass(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const { isProtocol, isTypedDict, hasUnknownBase } = shapeOf(checker, cls);
  checkBases(body, cls);
  checkClassKeywords(body, cls, node);
  checkClassParameters(body, cls, node);
  if (checkAncestry(body, cls, node)) checkInheritedTogether(body, cls, node);
  if (isProtocol) checkProtocolVariance(body, cls, node);
  if (!hasUnknownBase) checkDecoratorPlaces(body, node, isProtocol ? "protocol" : isTypedDict ? "typedDict" : "class");
  if (!isProtocol && !body.file.isStub && hasClassDecorator(checker, cls, "typing.final")) {
    const members = abstractMembers(checker, cls);
    if (members.length > 0) report(body, "abstractFinalClass", node.name, { cls, members });
  }
  const binding = lookupName(body.scope, node.name.text)?.bindings.find((each) => each.node === node);
  if (binding?.kind === "class") checkRedefinition(body, binding);
  for (const library of libraries()) library.checkClass?.(body, cls, node);
}
