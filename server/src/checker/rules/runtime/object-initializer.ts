/** `super().__init__(name)` in a class with no base, where it reaches `object.__init__`, which takes nothing. */
import { enclosingClassScope } from "../../../scopes/lookup";
import type * as ast from "../../../syntax/tree";
import { classOfScope, shapeOf } from "../../declarations/classes";
import { type Body, report } from "../../engine/body";
import { subclassesOf } from "../../project-index/subclasses";
import type { Rule } from "../rule";

export const OBJECT_INITIALIZER: Rule = { call: checkSuperInitializer };

function checkSuperInitializer(body: Body, { callee, args }: ast.Call): void {
  const { checker } = body;
  if (callee.kind !== "Attribute" || callee.name.text !== "__init__" || callee.value.kind !== "Call") return;
  const isSuper = callee.value.callee.kind === "Name" && callee.value.callee.text === "super";
  const scope = enclosingClassScope(body.scope);
  const [first] = args;
  // A class that passes on whatever it is given is written to be mixed with others.
  if (!isSuper || !scope || !first || args.some(({ star }) => star)) return;
  const cls = classOfScope(checker, scope);
  const { bases, hasUnknownBase } = shapeOf(checker, cls);
  if (hasUnknownBase || bases.some((base) => base.cls.known !== "object") || /mixin/i.test(cls.name)) return;
  const isMixedIn = subclassesOf(checker, cls).some(({ node }) => node.kind === "ClassDef" && node.args.length > 1);
  if (!isMixedIn) report(body, "argumentsForObject", first, { cls });
}
