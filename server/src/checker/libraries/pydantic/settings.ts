/** Which classes pydantic validates, and the settings and validators that change what they accept. */
import { blockIn } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo } from "../../../types/type";
import { annotatedMetadata } from "../../declarations/annotations";
import { booleanValue, keywordArgument, positionalArguments, subscriptArguments } from "../../declarations/call-syntax";
import { classInfoOf, shapeOf } from "../../declarations/classes";
import { decoratorName, meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import type { Field } from "../dataclasses/dialect";
import { decoratorArguments, decoratorsOf, flagIn } from "../dataclasses/options";

/** The last part of the full name of something that pydantic defines, in whichever of its modules and versions. */
export function pydanticName(fullName: string): string | undefined {
  return fullName.startsWith("pydantic") && /^pydantic(_core|_settings)?\./.test(fullName)
    ? fullName.slice(fullName.lastIndexOf(".") + 1)
    : undefined;
}

export function pydanticAncestor(checker: Checker, cls: ClassInfo, name: string): ClassInfo | undefined {
  return shapeOf(checker, cls).mro.find((each) => each.cls.name === name && pydanticName(each.cls.fullName))?.cls;
}

export function dataclassDecorator(checker: Checker, cls: ClassInfo): ast.Expression | undefined {
  return decoratorsOf(cls).find((node) => pydanticName(decoratorName(checker, cls.outerScope, node)) === "dataclass");
}

export function isVersionOne(checker: Checker, cls: ClassInfo): boolean {
  return pydanticAncestor(checker, cls, "BaseModel")?.bodyScope?.symbols.has("model_config") === false;
}

function userClasses(checker: Checker, cls: ClassInfo): ClassInfo[] {
  return shapeOf(checker, cls)
    .mro.map((each) => each.cls)
    .filter(({ known, fullName }) => !known && !pydanticName(fullName));
}

/** Looks in `ConfigDict(…)`, in a dict display, in a `Config` class, or in whatever a name for one of them stands for. */
function settingIn(
  checker: Checker,
  scope: Scope,
  config: ast.Expression | undefined,
  name: string,
): ast.Expression | undefined {
  if (config?.kind === "Call") return keywordArgument(config.args, name);
  if (config?.kind === "Dict")
    return config.entries.find(({ key }) => key?.kind === "String" && key.value === name)?.value;
  const meaning = config && meaningOf(checker, scope, config);
  if (meaning?.kind === "class") return classSetting(checker, meaning.cls, name);
  const binding = meaning?.kind === "variable" ? meaning.symbol.bindings[0] : undefined;
  const value = binding?.kind === "variable" ? binding.value : undefined;
  return value?.kind === "Call" || value?.kind === "Dict" ? settingIn(checker, scope, value, name) : undefined;
}

function valueIn({ bodyScope }: ClassInfo, name: string): ast.Expression | undefined {
  const binding = bodyScope?.symbols.get(name)?.bindings.at(-1);
  return binding?.kind === "variable"
    ? binding.value
    : binding?.kind === "function"
      ? binding.node.decorators[0]
      : undefined;
}

function classSetting(checker: Checker, config: ClassInfo, name: string): ast.Expression | undefined {
  return userClasses(checker, config)
    .map((each) => valueIn(each, name))
    .find((value) => value !== undefined);
}

function ownSetting(checker: Checker, cls: ClassInfo, name: string): ast.Expression | undefined {
  const scope = cls.bodyScope ?? cls.outerScope;
  const nested = scope.symbols.get("Config")?.bindings.at(-1);
  const given = keywordArgument(decoratorArguments(dataclassDecorator(checker, cls)), "config");
  return (
    keywordArgument(cls.node.args, name) ??
    settingIn(checker, scope, valueIn(cls, "model_config") ?? valueIn(cls, "Config"), name) ??
    settingIn(checker, cls.outerScope, given, name) ??
    (nested?.kind === "class" ? classSetting(checker, classInfoOf(checker, scope, nested.node), name) : undefined)
  );
}

/** The value that the class, or the nearest ancestor that has a view, gives a setting. */
export function settingOf(checker: Checker, cls: ClassInfo, name: string): ast.Expression | undefined {
  for (const each of userClasses(checker, cls)) {
    const value = ownSetting(checker, each, name);
    if (value) return value;
  }
  return undefined;
}

export function isSet(checker: Checker, cls: ClassInfo, ...names: string[]): boolean {
  return names.some((name) => booleanValue(settingOf(checker, cls, name)) === true);
}

export function allowsExtra(checker: Checker, cls: ClassInfo): boolean {
  const extra = settingOf(checker, cls, "extra");
  return (extra?.kind === "String" ? extra.value : extra?.kind === "Attribute" && extra.name.text) === "allow";
}

/** What the validators that see the input before it is checked apply to: fields by name, `*` for each, or the whole. */
export function earlyValidators(checker: Checker, cls: ClassInfo): { fields: Set<string>; hasWhole: boolean } {
  const found = { fields: new Set<string>(), hasWhole: false };
  for (const { bodyScope } of userClasses(checker, cls)) {
    for (const statement of blockIn(bodyScope)) {
      // `check = field_validator("x", mode="before")(function)` reuses a validator.
      const reused = statement.kind === "Assign" && statement.value.kind === "Call" ? [statement.value.callee] : [];
      for (const call of statement.kind === "FunctionDef" ? statement.decorators : reused) {
        if (call.kind !== "Call" || !bodyScope) continue;
        const mode = keywordArgument(call.args, "mode");
        if (!flagIn(call.args, "pre") && (mode?.kind !== "String" || mode.value === "after")) continue;
        const name = pydanticName(decoratorName(checker, bodyScope, call));
        if (name === "model_validator" || name === "root_validator") found.hasWhole = true;
        if (name !== "field_validator" && name !== "validator") continue;
        for (const field of positionalArguments(call.args))
          found.fields.add(field.kind === "String" ? field.value : "*");
        if (call.args.some(({ star }) => star === "*")) found.fields.add("*");
      }
    }
  }
  return found;
}

/** The arguments of every `Field(…)` that describes the field: its value, and those in its `Annotated`. */
export function fieldArguments(checker: Checker, { specifier, binding: { scope, annotation } }: Field): ast.Argument[] {
  const inline = (annotation ? annotatedMetadata(checker, scope, annotation) : []).flatMap((each) =>
    pydanticName(decoratorName(checker, each.scope, each.node)) === "Field" ? decoratorArguments(each.node) : [],
  );
  return [...(specifier?.args ?? []), ...inline];
}

/** The names of pydantic's own classes that stand in an `Annotated` anywhere inside the field's annotation. */
export function markersOf(checker: Checker, { binding }: Field): Set<string> {
  const markers = new Set<string>();
  const seen = new Set<ast.Expression>();
  const visit = (scope: Scope, node: ast.Expression): void => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const each of annotatedMetadata(checker, scope, node))
      markers.add(pydanticName(decoratorName(checker, each.scope, each.node)) ?? "");
    const meaning = meaningOf(checker, scope, node.kind === "Subscript" ? node.value : node);
    if (meaning.kind === "alias") {
      markers.add(pydanticName(`${checker.fileOf(meaning.alias.scope).moduleName}.${meaning.alias.name}`) ?? "");
      visit(meaning.alias.scope, meaning.alias.valueNode);
    }
    const parts =
      node.kind === "Subscript" ? subscriptArguments(node) : node.kind === "Binary" ? [node.left, node.right] : [];
    for (const part of parts) visit(scope, part);
  };
  if (binding.annotation) visit(binding.scope, binding.annotation);
  return markers;
}
