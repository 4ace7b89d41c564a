/** Values that cannot be hashed, as the key of a dict or the item of a set. */
import type * as ast from "../../../syntax/tree";
import { type ClassInfo, type Type } from "../../../types/type";
import { type Argument, argumentType } from "../../calls/arguments";
import { knownCallee } from "../../calls/special-calls";
import { ownMember } from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { peek } from "../../expressions/infer";
import { specialMethod } from "../../members/members";
import { subclassesOf } from "../../project-index/subclasses";
import { culpritOf } from "../../relations/mismatch";
import type { Rule } from "../rule";

export const HASHING: Rule = { hashed: checkHashable, subscript: checkKey, itemStore: checkKey, call: checkCall };

const HASHING_CALLEES = new Set(["hash", "set.add", "dict.get", "dict.pop", "dict.setdefault"]);
const DICT_CLASSES = new Set(["dict", "collections.defaultdict", "collections.OrderedDict", "collections.Counter"]);

function checkKey(body: Body, receiver: Type, index: ast.Expression): void {
  if (receiver.kind !== "instance" || !DICT_CLASSES.has(receiver.cls.known) || index.kind === "String") return;
  // A key of a declared type is checked against that.
  const [key] = receiver.args;
  const type = peek(body, index);
  if (key?.kind !== "instance" || (type.kind === "instance" && type.cls === key.cls)) checkHashable(body, index, type);
}

function checkCall(body: Body, _node: ast.Call, callee: Type, [first]: readonly Argument[]): void {
  if (first?.expression && !first.name && HASHING_CALLEES.has(knownCallee(callee)))
    checkHashable(body, first.expression, argumentType(body, first));
}

function checkHashable(body: Body, node: ast.Expression, type: Type): void {
  const { checker } = body;
  if (type.kind !== "instance") return;
  const culprit = culpritOf(node, type, type);
  if (specialMethod(checker, type, "__hash__")?.type.kind === "none")
    return report(body, "unhashable", node, { culprit });
  const cls = type.cls.known ? undefined : classWithdrawingHash(checker, type.cls);
  const isRestored = (subclass: ClassInfo): boolean => ownMember(checker, subclass, "__hash__") !== undefined;
  if (cls && !subclassesOf(checker, type.cls).some(isRestored)) report(body, "hashWithdrawn", node, { cls, culprit });
}

/** Python sets `__hash__` to `None` in a class that defines `__eq__` alone. A stub may just have left it out. */
function classWithdrawingHash(checker: Checker, cls: ClassInfo): ClassInfo | undefined {
  const { mro, hasUnknownBase } = shapeOf(checker, cls);
  for (const { cls: ancestor } of hasUnknownBase ? [] : mro) {
    const isDecorated = ancestor.node.kind === "ClassDef" && ancestor.node.decorators.length > 0;
    if (isDecorated || ownMember(checker, ancestor, "__hash__") || checker.fileOf(ancestor.outerScope).isStub) break;
    if (ancestor.bodyScope?.symbols.has("__eq__")) return ancestor;
  }
  return undefined;
}
