/** An attribute that no Python code reads may be there for a template, or for a serializer's list of fields. */
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { shapeOf } from "../../declarations/classes";
import type { Body } from "../../engine/body";
import { blockOf, textOf } from "../../engine/reads";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import { isFrameworkClass, isModel } from "./classes";

/** Whether the body goes on to save the row, which shows that the value was meant for a column. */
function isSavedLater({ checker, home }: Body, target: ast.Attribute): boolean {
  const row = textOf(checker, home, target.value);
  let isSaved = false;
  for (const statement of blockOf(checker, home)) {
    forEachNode(statement, (node) => {
      if (node.kind === "Attribute" && node.start > target.start && /^a?save$/.test(node.name.text))
        isSaved ||= textOf(checker, home, node.value) === row;
    });
  }
  return isSaved;
}

export const DJANGO_TEMPLATES: Library = {
  readsStored(body, target, receiver) {
    const cls = runtimeInstance(body.checker, receiver.kind === "class" ? receiver.instance : receiver)?.cls;
    if (!cls || !shapeOf(body.checker, cls).mro.some((each) => isFrameworkClass(each.cls))) return false;
    return !isModel(body.checker, cls) || !isSavedLater(body, target);
  },
};
