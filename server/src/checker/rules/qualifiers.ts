/** Where `Final`, `ClassVar` and their kin may stand, and what they demand of the variable. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { variablesIn } from "../../types/substitute";
import type { ClassInfo } from "../../types/type";
import { hasQualifier, type QualifiedType, type Qualifier } from "../declarations/annotations";
import { ownMember } from "../declarations/class-members";
import { classOfScope, shapeOf } from "../declarations/classes";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";

export function checkQualifiers(body: Body, node: ast.AnnotatedAssign, annotation: QualifiedType): void {
  const { checker, home } = body;
  const { target, value } = node;
  const cls = home.kind === "class" && target.kind === "Name" ? classOfScope(checker, home) : undefined;
  const outer: Qualifier[] = [];
  for (const { name, node: span } of annotation.qualifiers) {
    const where = wrongNesting(checker, cls, name, outer) ?? wrongPlace(body, cls, name, target);
    if (where) return report(body, "misplacedQualifier", span, { name, where });
    outer.push(name);
  }
  if (annotation.type && hasQualifier(annotation, "ClassVar")) {
    const variable = variablesIn(annotation.type).find(
      ({ owner, declaration }) => owner === home.node && declaration.variety !== "self",
    );
    if (variable) report(body, "genericClassVariable", node.annotation, { name: variable.declaration.name });
  }
  if (value || target.kind !== "Name") return;
  if (hasQualifier(annotation, "TypeAlias"))
    report(body, "missingValue", target, { name: target.text, qualifier: "TypeAlias" });
  else if (hasQualifier(annotation, "Final") && !(annotation.type && isAssignedElsewhere(body, cls, target.text)))
    report(body, "missingValue", target, { name: target.text, qualifier: "Final" });
}

function wrongNesting(
  checker: Checker,
  cls: ClassInfo | undefined,
  name: Qualifier,
  outer: readonly Qualifier[],
): string | undefined {
  const isAllowedIn = (around: Qualifier): boolean => {
    if (around === "ReadOnly" || name === "ReadOnly") return around !== name;
    // `Final` alone would make a field of a dataclass, so only there does `ClassVar` add anything.
    return around === "ClassVar" && name === "Final" && cls !== undefined && mayHaveFields(checker, cls);
  };
  const clash = outer.find((around) => !isAllowedIn(around));
  return clash && `inside \`${clash}\``;
}

function wrongPlace(
  { checker, home, flow }: Body,
  cls: ClassInfo | undefined,
  name: Qualifier,
  target: ast.Expression,
): string | undefined {
  const shape = cls && shapeOf(checker, cls);
  switch (name) {
    case "Required":
    case "NotRequired":
    case "ReadOnly":
      return shape?.isTypedDict || shape?.hasUnknownBase ? undefined : "outside a TypedDict";
    case "TypeAlias":
      return target.kind === "Name" ? undefined : "on anything but a name";
    case "InitVar":
      return cls ? undefined : "outside a class body";
    case "ClassVar":
    case "Final":
      if (shape?.isTypedDict) return "in a TypedDict";
      if (shape?.bases.some((base) => base.cls.known === "typing.NamedTuple")) return "in a named tuple";
      if (name === "ClassVar") return cls ? undefined : "outside a class body";
      if (target.kind === "Name") return flow.loop ? "in a loop" : undefined;
      return home.node.kind === "FunctionDef" && CONSTRUCTORS.has(home.node.name.text)
        ? undefined
        : "on an attribute outside `__init__`";
  }
}

const CONSTRUCTORS = new Set(["__init__", "__new__", "__post_init__"]);

/** Whether something, such as `@dataclass`, may turn the class's annotations into fields. */
function mayHaveFields(checker: Checker, cls: ClassInfo): boolean {
  return (
    shapeOf(checker, cls).hasUnknownBase ||
    ["__init__", "__dataclass_fields__"].some((name) => ownMember(checker, cls, name)?.synthesized)
  );
}

function isAssignedElsewhere({ checker, file, home }: Body, cls: ClassInfo | undefined, name: string): boolean {
  if (file.isStub) return true;
  const bindings = lookupName(home, name)?.bindings ?? [];
  if (bindings.some((binding) => binding.kind !== "variable" || binding.value || !binding.annotation)) return true;
  if (!cls) return false;
  const isAssigned = (ownMember(checker, cls, name)?.attribute?.bindings.length ?? 0) > 0;
  return isAssigned || shapeOf(checker, cls).isProtocol || mayHaveFields(checker, cls);
}
