import { enclosingClassScope } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { classOf, NEVER, UNKNOWN } from "../../types/create";
import { variablesIn } from "../../types/substitute";
import { type ClassInfo, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf, mapUsedArms, shownArms, unionOf } from "../../types/union";
import { isAbstractMethod, isTrivialBody } from "../declarations/abstract-members";
import { memberType } from "../declarations/class-members";
import { classOfScope, selfVariable, shapeOf } from "../declarations/classes";
import { locationOf } from "../declarations/imports";
import { signatureOfScope } from "../declarations/signatures";
import { type Body, report } from "../engine/body";
import { Checker } from "../engine/checker";
import { loadModule, statementsOf } from "../engine/reads";
import { narrowedType } from "../flow/places";
import { hooks } from "../libraries/registry";
import { attributeOf } from "../members/attribute-of";
import { superAttributeOf } from "../members/hosts";
import { type Member, memberOf } from "../members/members";
import { mockAttribute } from "../members/mocks";
import { otherPlatformAttribute } from "../members/other-platforms";
import { projectSubclassAttribute } from "../members/project-subclasses";
import { culpritOf } from "../relations/mismatch";
import { runRules } from "../rules/registry";
import { isAttributeProbed } from "../statements/caught";
import { constructedAttribute } from "../summaries/constructed";
import { checkDeprecatedFunction, checkDeprecatedValue } from "./deprecation";
import { infer, peek } from "./infer";

export function inferAttribute(body: Body, node: ast.Attribute): Type {
  const receiver = infer(body, node.value);
  if (body.scope.kind === "class") {
    for (const hook of hooks().classBodyAttribute) {
      const type = hook(body, node);
      if (type) return type;
    }
  }
  if (!node.name.text) return UNKNOWN;
  let type = attributeType(body, node, receiver);
  for (const hook of hooks().attributeRead) type = hook(body, node, type) ?? type;
  return narrowedType(body, node, type);
}

/** Reads the member from each arm of the receiver, reporting those that lack it. */
export function attributeType(body: Body, node: ast.Attribute, receiver: Type): Type {
  if (isDynamic(receiver)) return receiver;
  // Only the call that made a `super` says which class it stands for.
  if (isInstanceOf(receiver, "super")) {
    const call = node.value.kind === "Call" ? node.value : keptCall(body, node.value);
    return call ? superAttribute(body, node, call) : UNKNOWN;
  }
  let faulty: Type[] | undefined;
  const type = mapUsedArms(receiver, (arm) => {
    const member = attributeReadAt(body, node, arm);
    if (!member) (faulty ??= []).push(arm);
    else if (body.findings) checkRead(body, node, arm, member);
    const details = arm.kind === "instance" ? arm.details : undefined;
    if (member?.declaration && details?.kind === "constructed")
      return constructedAttribute(body, details, member.declaration, member.type);
    if (member && details?.kind === "attributes") return details.types.get(node.name.text) ?? member.type;
    return member?.type ?? NEVER;
  });
  if (!faulty) return type;
  const isProbe =
    body.findings && faulty.every((arm) => isOfLibrary(body.checker, arm)) && isAttributeProbed(body, node);
  if (!isProbe) reportMissingAttribute(body, node, receiver, unionOf(faulty));
  return type.kind === "never" ? UNKNOWN : type;
}

/** What it has may differ between the versions that the code supports. */
function isOfLibrary(checker: Checker, arm: Type): boolean {
  const file =
    arm.kind === "module"
      ? loadModule(checker, locationOf(arm))
      : arm.kind === "instance"
        ? checker.fileOf(arm.cls.outerScope)
        : undefined;
  return file !== undefined && file.origin !== "workspace" && file.moduleName !== "builtins";
}

/** Some attributes are there only because of where the value comes from. */
export function attributeReadAt(body: Body, node: ast.Attribute, receiver: Type): Member | undefined {
  const { checker, scope } = body;
  return (
    attributeOf(checker, receiver, node.name.text, scope) ??
    mockAttribute(checker, node, receiver, scope) ??
    otherPlatformAttribute(checker, node, receiver, scope) ??
    projectSubclassAttribute(body, node, receiver)
  );
}

export function reportMissingAttribute(body: Body, node: ast.Attribute, receiver: Type, faulty: Type): void {
  if (armsOf(faulty).length === shownArms(receiver).length)
    report(body, "missingAttribute", node.name, { node, receiver });
  else
    report(body, "missingAttributeOnArm", node.name, {
      node,
      receiver,
      culprit: culpritOf(node.value, receiver, faulty),
    });
}

function checkRead(body: Body, node: ast.Attribute, receiver: Type, member: Member): void {
  if (member.accessor) checkDeprecatedFunction(body, node.name, member.accessor);
  else if (member.type.kind === "function" || member.symbol)
    checkDeprecatedValue(body, node.name, member.type, undefined);
  if (receiver.kind === "class") checkGenericClassAccess(body, node, receiver, member);
  runRules(body, "attribute", node, receiver, member);
}

/** Classes are not specialised at run time, so an instance variable of a generic type has no one type on the class. */
export function checkGenericClassAccess(
  body: Body,
  node: ast.Attribute,
  receiver: Type,
  { declaration }: Pick<Member, "declaration">,
): void {
  if (
    receiver.kind !== "class" ||
    receiver.form === "subclasses" ||
    declaration?.storage !== "either" ||
    receiver.instance.kind !== "instance"
  )
    return;
  if (
    declaration.owner !== receiver.instance.cls ||
    declaration.symbol?.bindings.some((binding) => binding.kind === "variable" && binding.value)
  )
    return;
  const type = memberType(body.checker, declaration);
  if (type.kind === "instance" && memberOf(body.checker, type, "__get__")) return;
  if (variablesIn(type).some((variable) => variable.declaration.variety !== "self"))
    report(body, "genericVariableOnClass", node.name, { name: node.name.text });
}

/** The class after which `super(…)` searches, and the value whose MRO it searches. */
export function superTarget(body: Body, call: ast.Call): { after: ClassInfo; receiver: Type } | undefined {
  const { checker } = body;
  const [start, value] = call.args.map((argument) => peek(body, argument.value));
  const scope = enclosingClassScope(body.scope);
  const own = scope && classOfScope(checker, scope);
  const after = !start
    ? own
    : start.kind === "class" && start.form !== "subclasses" && start.instance.kind === "instance"
      ? start.instance.cls
      : undefined;
  if (!after) return undefined;
  if (value && !isDynamic(value)) return { after, receiver: value };
  let method = body.scope;
  while (
    method.parent &&
    method.parent !== scope &&
    !(method.parent.kind === "typeParameters" && method.parent.parent === scope)
  )
    method = method.parent;
  const signature = signatureOfScope(checker, method);
  const self = selfVariable(checker, after);
  // A mixin that annotates `self` is promising bases that the class does not show.
  if (
    signature?.parameters[0]?.node?.annotation &&
    signature.parameters[0].type.kind === "instance" &&
    signature.parameters[0].type.cls !== after
  )
    return undefined;
  const declared = signature?.parameters[0]?.type;
  if (declared?.kind === "variable" || (declared?.kind === "class" && declared.instance.kind === "variable"))
    return { after, receiver: declared };
  return { after, receiver: signature && signature.role !== "function" ? classOf(self) : self };
}

/** The call whose result is the only value of a local variable. */
function keptCall({ scope }: Body, node: ast.Expression): ast.Call | undefined {
  const [only, other] = (node.kind === "Name" && scope.symbols.get(node.text)?.bindings) || [];
  return !other && only?.kind === "variable" && only.value?.kind === "Call" ? only.value : undefined;
}

function superAttribute(body: Body, node: ast.Attribute, call: ast.Call): Type {
  const { checker } = body;
  const target = superTarget(body, call);
  if (!target) return UNKNOWN;
  const { after, receiver } = target;
  const member = superAttributeOf(checker, after, receiver, node.name.text);
  if (!member) {
    report(body, "missingAttribute", node.name, { node, receiver: shapeOf(checker, after).bases[0] ?? receiver });
    return UNKNOWN;
  }
  const { declaration } = member;
  const last = declaration?.symbol?.bindings.at(-1);
  if (
    declaration &&
    last?.kind === "function" &&
    !checker.fileOf(last.scope).isStub &&
    isTrivialBody(statementsOf(checker, last)) &&
    shapeOf(checker, declaration.owner).isProtocol &&
    isAbstractMethod(checker, declaration)
  ) {
    report(body, "abstractSuperCall", node.name, { name: declaration.name, cls: declaration.owner });
  }
  return member.type;
}
