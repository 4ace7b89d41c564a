/** The rules that are about a module, a class or a method as a whole, and run once its body has. */
import { assignedAttributes } from "../../scopes/attributes";
import type { ClassInfo } from "../../types/type";
import { slotNames } from "../declarations/class-members";
import { classOfScope, enclosingScope, shapeOf } from "../declarations/classes";
import { type Body, report } from "../engine/body";
import { checkExports } from "./exports";
import { checkOverrides } from "./overrides";
import type { Rule } from "./rule";

export const BODIES: Rule = { body: checkWholeBody };

function checkWholeBody(body: Body): void {
  const { checker, home } = body;
  if (home.kind === "module") return checkExports(body);
  if (home.kind === "class") {
    const cls = classOfScope(checker, home);
    checkOverrides(body, cls);
    return checkSlots(body, cls);
  }
  const outer = enclosingScope(home);
  if (outer.kind === "class") checkProtocolAttributes(body, classOfScope(checker, outer));
}

/** A slot is itself a class attribute. A metaclass may take the value away before the two collide. */
function checkSlots(body: Body, cls: ClassInfo): void {
  const { metaclass, hasUnknownBase } = shapeOf(body.checker, cls);
  if (body.file.isStub || hasUnknownBase || (metaclass && !(metaclass.kind === "instance" && metaclass.cls.known)))
    return;
  for (const name of slotNames(cls) ?? []) {
    const binding = body.home.symbols.get(name)?.bindings.find((each) => each.kind === "variable" && each.value);
    if (binding) report(body, "slotWithValue", binding.node, { name });
  }
}

/** What a protocol asks of other classes must be plain from its body. */
function checkProtocolAttributes(body: Body, cls: ClassInfo): void {
  const { isProtocol, mro, hasUnknownBase } = shapeOf(body.checker, cls);
  if (!isProtocol || hasUnknownBase || !cls.bodyScope) return;
  for (const [name, { bindings }] of assignedAttributes(cls.bodyScope)) {
    const binding = bindings.find(({ scope }) => scope === body.home);
    if (binding && !mro.some((ancestor) => ancestor.cls.bodyScope?.symbols.has(name)))
      report(body, "undeclaredProtocolMember", binding.node, { name, cls });
  }
}
