import type * as ast from "../../syntax/tree";
import { NONE, parameterOf, signatureOf, UNKNOWN } from "../../types/create";
import { type ClassInfo, hasVariables, type Type } from "../../types/type";
import { annotationContext, contextIn, typeOfAnnotation } from "../declarations/annotations";
import { synthesizedMember } from "../declarations/class-members";
import { selfVariable, shapeOf } from "../declarations/classes";
import { report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { infer } from "../expressions/infer";
import type { ClassFactory, Library } from "./library";

function baseOf(checker: Checker, cls: ClassInfo, { args }: ast.Call): Type {
  const node = args[1]?.value;
  return node ? typeOfAnnotation(annotationContext(checker, cls.outerScope), node) : UNKNOWN;
}

export const NEW_TYPE_FACTORY: ClassFactory = {
  callees: ["typing.NewType"],
  accepts: (call) => call.args.length === 2,
  bases: (checker, cls, call) => [baseOf(checker, cls, call)],
  check(body, call) {
    const [name, base] = call.args;
    if (!name || !base) return;
    infer(body, name.value);
    const type = typeOfAnnotation({ ...contextIn(body), owner: call }, base.value);
    const shape = type.kind === "instance" ? shapeOf(body.checker, type.cls) : undefined;
    const isClass = shape ? !shape.isProtocol && !shape.isTypedDict : ["tuple", "class", "unknown"].includes(type.kind);
    if (!isClass || hasVariables(type)) report(body, "invalidNewTypeBase", base.value, { type });
  },
};

export const NEW_TYPES: Library = {
  member(checker, cls, name) {
    if (cls.factory !== "typing.NewType" || cls.node.kind !== "Call" || (name !== "__new__" && name !== "__init__"))
      return undefined;
    const parameters = [
      parameterOf("self", "positionalOnly", UNKNOWN),
      parameterOf("item", "positionalOnly", name === "__new__" ? UNKNOWN : baseOf(checker, cls, cls.node)),
    ];
    return synthesizedMember(
      cls,
      name,
      name === "__new__"
        ? signatureOf(parameters, selfVariable(checker, cls), { role: "staticMethod" })
        : signatureOf(parameters, NONE),
    );
  },
  isFinal: (_, cls) => cls.factory === "typing.NewType",
};
