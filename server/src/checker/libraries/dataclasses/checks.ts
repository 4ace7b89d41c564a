/** The mistakes that make a dataclass's decorator, or its constructor, raise. */
import type * as ast from "../../../syntax/tree";
import { type ClassInfo, isPositional } from "../../../types/type";
import { shapeOf } from "../../declarations/classes";
import { declaredSignature } from "../../declarations/signatures";
import { type Body, report } from "../../engine/body";
import { isAssignable } from "../../relations/assignable";
import type { Options } from "./dialect";
import { fieldsOf, ownFields, specifierOf } from "./fields";
import { dataclassOptions, STANDARD_DIALECT } from "./options";

export function checkDataclass(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const options = dataclassOptions(body.checker, cls);
  if (!options) return;
  if (options.init) checkFieldOrder(body, cls, node);
  if (!options.dialect.mixesFrozen) checkFrozenBases(body, cls, node, options);
  checkPostInit(body, cls);
  if (options.dialect === STANDARD_DIALECT) checkStandardBody(body, cls, node, options);
}

function checkFieldOrder(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const positional = fieldsOf(checker, cls).filter(({ isInit, isKeywordOnly }) => isInit && !isKeywordOnly);
  const first = positional.findIndex(({ hasDefault }) => hasDefault);
  const optional = positional[first];
  const required = optional && positional.slice(first).find(({ hasDefault }) => !hasDefault);
  // When both come from one ancestor, the mistake is that ancestor's.
  if (!required || (required.owner !== cls && required.owner === optional.owner)) return;
  const culprit = [required, optional].find(({ owner }) => owner === cls);
  report(body, "requiredFieldAfterDefault", culprit?.binding.node ?? node.name, {
    name: required.name,
    after: optional.name,
  });
}

function checkFrozenBases(body: Body, cls: ClassInfo, node: ast.ClassDef, { frozen }: Options): void {
  if (frozen === undefined) return;
  const { checker } = body;
  const base = shapeOf(checker, cls).bases.find((each) => dataclassOptions(checker, each.cls)?.frozen === !frozen);
  if (base) report(body, "frozenMismatch", node.name, { base: base.cls.name, isFrozen: frozen });
}

/** The constructor passes each `InitVar`, in order, by position. */
function checkPostInit(body: Body, cls: ClassInfo): void {
  const { checker } = body;
  const binding = cls.bodyScope?.symbols.get("__post_init__")?.bindings.at(-1);
  if (binding?.kind !== "function" || binding.node.decorators.length > 0 || shapeOf(checker, cls).hasUnknownBase)
    return;
  const passed = fieldsOf(checker, cls).filter(({ role }) => role === "initVar");
  const parameters = declaredSignature(checker, binding).parameters.slice(1);
  const positional = parameters.filter(isPositional);
  const isShort = positional.length < passed.length && parameters.every(({ mode }) => mode !== "variadic");
  if (isShort || positional.slice(passed.length).some(({ hasDefault }) => !hasDefault))
    return report(body, "wrongPostInit", binding.node.name, { names: passed.map(({ name }) => name) });
  passed.forEach(({ name, type }, i) => {
    const parameter = positional[i];
    if (parameter?.node && !isAssignable(checker, type, parameter.type))
      report(body, "wrongPostInitParameter", parameter.node, { name, given: type, wanted: parameter.type });
  });
}

const MUTABLE_DISPLAYS: Partial<Record<ast.Expression["kind"], string>> = { List: "list", Dict: "dict", Set: "set" };

function checkStandardBody(body: Body, cls: ClassInfo, node: ast.ClassDef, options: Options): void {
  const { checker } = body;
  if (options.slots && cls.bodyScope?.symbols.has("__slots__")) report(body, "slotsGivenTwice", node.name, {});
  const fields = ownFields(checker, cls);
  for (const [name, { bindings }] of cls.bodyScope?.symbols ?? []) {
    const [binding] = bindings;
    if (binding?.kind !== "variable" || !binding.value) continue;
    const field = fields.get(name);
    const factory = field?.role === "stored" ? MUTABLE_DISPLAYS[binding.value.kind] : undefined;
    if (factory) report(body, "mutableFieldDefault", binding.value, { factory });
    if (!field && specifierOf(checker, options, binding)) report(body, "unannotatedField", binding.node, { name });
  }
}
