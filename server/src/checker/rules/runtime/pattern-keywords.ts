/** `case Point(xx=0)` asks for an attribute that the class lacks, so it never matches. */
import type * as ast from "../../../syntax/tree";
import type { Type } from "../../../types/type";
import { ownMember, ownMemberNames } from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import { type Body, report } from "../../engine/body";
import { attributeOf } from "../../members/attribute-of";
import { subclassesOf } from "../../project-index/subclasses";
import type { Rule } from "../rule";

export const PATTERN_KEYWORDS: Rule = { classPattern: checkKeywords };

function checkKeywords(body: Body, pattern: ast.ClassPattern, type: Type): void {
  const { checker } = body;
  const instance = type.kind === "class" ? type.instance : undefined;
  // `object(size=1)` is how a pattern asks for an attribute of anything.
  if (instance?.kind !== "instance" || instance.cls.known === "object") return;
  const { cls } = instance;
  for (const { name } of pattern.args) {
    if (!name?.text || attributeOf(checker, instance, name.text, body.scope)) continue;
    if (subclassesOf(checker, cls).some((subclass) => ownMember(checker, subclass, name.text))) continue;
    const names = shapeOf(checker, cls).mro.flatMap((ancestor) => ownMemberNames(checker, ancestor.cls));
    report(body, "unknownPatternKeyword", name, { cls, name: name.text, names });
  }
}
