/** Checks a class statement as a whole. */
import type * as ast from "../../syntax/tree";
import type { ClassInfo } from "../../types/type";
import { type Body, inScope } from "../body";
import { meaningIn, typeOfAnnotation } from "../declarations/annotations";
import { baseContext, markerBase } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import { infer } from "../expressions/infer";
import { libraries } from "../libraries/registry";

export function checkClass(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const context = { ...baseContext(checker, cls), body };
  for (const { name, value } of node.args) {
    const head = value.kind === "Subscript" ? value.value : value;
    if (!name && markerBase(checker, cls, value)) meaningIn(context, head);
    else if (
      !name &&
      value.kind === "Subscript" &&
      ["class", "alias"].includes(meaningOf(checker, context.scope, head).kind)
    )
      typeOfAnnotation(context, value);
    else inScope(body, context.scope, () => infer(body, value));
  }
  for (const library of libraries()) library.checkClass?.(body, cls, node);
}
