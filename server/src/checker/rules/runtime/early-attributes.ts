/** `__init__` reads an attribute before anything has set it. */
import type * as ast from "../../../syntax/tree";
import { forEachChild } from "../../../syntax/walk";
import type { ClassInfo } from "../../../types/type";
import { findMember, ownMember } from "../../declarations/class-members";
import { classOfScope, enclosingScope, shapeOf } from "../../declarations/classes";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { statementsOf } from "../../engine/reads";
import { indexEntries } from "../../project-index/entries";
import { STORES } from "../../project-index/kinds";
import { subclassesOf } from "../../project-index/subclasses";
import type { Rule } from "../rule";

export const EARLY_ATTRIBUTES: Rule = { body: checkInitializer };

/** With one of these, an instance may have attributes before `__init__` runs, or seem to. */
const SUPPLYING_METHODS = ["__new__", "__getattr__", "__getattribute__", "__setattr__"];

function checkInitializer(body: Body): void {
  const { checker, home } = body;
  const { node } = home;
  if (node.kind !== "FunctionDef" || node.name.text !== "__init__" || enclosingScope(home).kind !== "class") return;
  const classScope = enclosingScope(home);
  const cls = classOfScope(checker, classScope);
  const read = firstEarlyRead(checker, cls, node);
  if (!read || !ownMember(checker, cls, read.name.text)) return;
  // An attribute that is only ever set from itself has been reported as missing.
  if (body.findings?.some(({ span }) => span === read.name)) return;
  if (!mayBeSupplied(checker, cls, read.name.text))
    report(body, "attributeNotYetSet", read.name, { name: read.name.text });
}

/** Follows the method in the order that it runs, until the instance goes to code that could set anything. */
function firstEarlyRead(checker: Checker, cls: ClassInfo, method: ast.FunctionDef): ast.Attribute | undefined {
  const receiver = method.parameters[0]?.name.text;
  const isOwn = (node: ast.Node): node is ast.Attribute =>
    node.kind === "Attribute" && node.value.kind === "Name" && node.value.text === receiver;
  const isPlain = (name: string): boolean => {
    const member = findMember(checker, cls, name, { onClass: true });
    return !member?.symbol?.bindings.some(({ kind }) => kind === "function") && name !== "__dict__";
  };
  const assigned = new Set<string>();
  let early: ast.Attribute | undefined;
  let isDone = false;

  const store = (target: ast.Expression): void => {
    if (target.kind === "Tuple" || target.kind === "List") return target.elements.forEach(store);
    if (!isOwn(target)) return visit(target.kind === "Starred" ? target.value : target);
    assigned.add(target.name.text);
    isDone ||= !isPlain(target.name.text);
  };
  const visit = (node: ast.Node): void => {
    if (isDone) return;
    switch (node.kind) {
      case "Assign":
        visit(node.value);
        return node.targets.forEach(store);
      case "AnnotatedAssign":
        if (node.value) visit(node.value);
        return store(node.target);
      case "Conditional":
        return [node.test, node.whenTrue, node.whenFalse].forEach(visit);
      case "Name":
        isDone = node.text === receiver || node.text === "super";
        return;
      // These run later, or again, or expect a failure, or store to what they name.
      case "FunctionDef":
      case "ClassDef":
      case "Lambda":
      case "Comprehension":
      case "For":
      case "While":
      case "Try":
      case "With":
        isDone = true;
        return;
      default:
        if (!isOwn(node)) return forEachChild(node, visit);
        if (assigned.has(node.name.text)) return;
        isDone = !isPlain(node.name.text) || !findMember(checker, cls, node.name.text, { onClass: true });
        if (isDone && isPlain(node.name.text)) early = node;
    }
  };
  statementsOf(checker, { node: method, scope: cls.bodyScope ?? cls.outerScope }).forEach(visit);
  return early;
}

function mayBeSupplied(checker: Checker, cls: ClassInfo, name: string): boolean {
  const { mro, hasUnknownBase, metaclass } = shapeOf(checker, cls);
  const isDecorated = cls.node.kind === "ClassDef" && cls.node.decorators.length > 0;
  if (hasUnknownBase || isDecorated || (metaclass && !(metaclass.kind === "instance" && metaclass.cls.known)))
    return true;
  const relatives = [...mro.map((ancestor) => ancestor.cls), ...subclassesOf(checker, cls)];
  return (
    relatives.some(
      (each) =>
        (each !== cls && ownMember(checker, each, name)) ||
        (!each.known && SUPPLYING_METHODS.some((method) => ownMember(checker, each, method))),
    ) || indexEntries(checker, STORES, name, cls.outerScope).some(({ node }) => isStoreOnClass(node, cls))
  );
}

function isStoreOnClass(node: ast.Attribute | ast.Call, cls: ClassInfo): boolean {
  const owner = node.kind === "Attribute" ? node.value : node.args[0]?.value;
  return owner?.kind !== "Name" || owner.text === cls.name || owner.text === "cls";
}
