/** The keywords of a class statement: its metaclass, and the arguments of its bases' `__init_subclass__`. */
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import type { ClassInfo } from "../../types/type";
import { prepareArguments, settleArguments } from "../calls/arguments";
import { callType, callWithTypes } from "../calls/call";
import { keywordArgument } from "../declarations/call-syntax";
import { findMember } from "../declarations/class-members";
import { baseType, classObject, headerScope, shapeOf } from "../declarations/classes";
import { declarationsIn } from "../declarations/type-variables";
import { type Body, inScope, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { infer } from "../expressions/infer";
import { callableOf } from "../members/callees";
import { superMember } from "../members/members";
import { unrelatedPair } from "./ancestry";

export function checkClassKeywords(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const scope = headerScope(cls);
  const metaclass = keywordArgument(node.args, "metaclass");
  const keywords = node.args.filter(({ name, star, value }) => (name ?? star === "**") && value !== metaclass);
  inScope(body, scope, () => {
    if (metaclass?.kind === "Subscript" && declarationsIn(checker, scope, metaclass).length > 0)
      report(body, "genericMetaclass", metaclass, {});
    else if (metaclass) checkMetaclassValue(body, metaclass);
    const args = prepareArguments(body, keywords);
    const hook = reachesHook(checker, cls, keywords.length > 0)
      ? superMember(checker, cls, classObject(checker, cls), "__init_subclass__")
      : undefined;
    if (hook) callType(body, hook.type, args, node.name);
    settleArguments(body, args);
  });
  if (node.args.length > 1) checkMetaclasses(body, cls, node);
}

/** Python calls the metaclass with a name, the bases and a namespace, so a function will do too. */
function checkMetaclassValue(body: Body, node: ast.Expression): void {
  const { checker } = body;
  const type = infer(body, node);
  const isCallable =
    type.kind === "class"
      ? callWithTypes(checker, type, [checker.standard.str, UNKNOWN, UNKNOWN])
      : callableOf(checker, type);
  if (!isCallable && type.kind !== "union" && type.kind !== "never") report(body, "notAMetaclass", node, { type });
}

/** Whether there is something to check, and nothing that takes keywords away before `__init_subclass__` gets them. */
function reachesHook(checker: Checker, cls: ClassInfo, hasKeywords: boolean): boolean {
  const { metaclass, hasUnknownBase, isTypedDict } = shapeOf(checker, cls);
  if (hasUnknownBase || isTypedDict) return false;
  if (metaclass && (metaclass.kind !== "instance" || metaclass.cls.known !== "abc.ABCMeta")) return false;
  return hasKeywords || findMember(checker, cls, "__init_subclass__", { after: cls })?.owner.known !== "object";
}

function checkMetaclasses(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const ofBases = shapeOf(checker, cls).bases.map((base) => runtimeMetaclasses(checker, base.cls));
  // A conflict within one base has been reported there.
  if (ofBases.some((metaclasses) => unrelatedPair(checker, metaclasses))) return;
  const metaclasses = runtimeMetaclasses(checker, cls);
  const pair = unrelatedPair(checker, metaclasses);
  if (pair && !metaclasses.some((metaclass) => shapeOf(checker, metaclass).hasUnknownBase))
    report(body, "conflictingMetaclasses", node.name, { cls, ...pair });
}

/** The metaclasses that the class and its ancestors name. Stubs give `ABCMeta` to many classes that do not have it. */
function runtimeMetaclasses(checker: Checker, cls: ClassInfo): ClassInfo[] {
  return shapeOf(checker, cls).mro.flatMap(({ cls: ancestor }) => {
    const named = ancestor.node.kind === "ClassDef" ? keywordArgument(ancestor.node.args, "metaclass") : undefined;
    const metaclass = named && baseType(checker, ancestor, named);
    if (metaclass?.kind !== "instance") return [];
    const isDoubtful =
      metaclass.cls.known === "abc.ABCMeta" &&
      ancestor.known !== "abc.ABC" &&
      checker.fileOf(ancestor.outerScope).isStub;
    return isDoubtful ? [] : [metaclass.cls];
  });
}
