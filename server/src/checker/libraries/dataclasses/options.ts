/** Which classes are dataclasses, and with what options: by `@dataclass`, by `dataclass_transform`, or by a dialect. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { ANY } from "../../../types/create";
import type { ClassInfo } from "../../../types/type";
import { booleanValue, keywordArgument } from "../../declarations/call-syntax";
import { shapeOf } from "../../declarations/classes";
import { decoratorName, fullNameOf, meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { dialects } from "../registry";
import type { Dialect, Options } from "./dialect";

const DATACLASS = "dataclasses.dataclass";

const OPTIONS = defineQuery(computeOptions, () => undefined);

export function dataclassOptions(checker: Checker, cls: ClassInfo): Options | undefined {
  const { node } = cls;
  if (node.kind !== "ClassDef" || (node.decorators.length === 0 && (cls.known !== "" || node.args.length === 0)))
    return undefined;
  return checker.ask(OPTIONS, cls.outerScope, cls);
}

function computeOptions(checker: Checker, cls: ClassInfo): Options | undefined {
  for (const dialect of dialects()) {
    const options = dialect.optionsOf(checker, cls);
    if (options) return options;
  }
  return undefined;
}

export function decoratorsOf({ node }: ClassInfo): readonly ast.Expression[] {
  return node.kind === "ClassDef" ? node.decorators : [];
}

export function decoratorArguments(decorator: ast.Expression | undefined): readonly ast.Argument[] {
  return decorator?.kind === "Call" ? decorator.args : [];
}

export function flagIn(args: readonly ast.Argument[], name: string): boolean | undefined {
  return booleanValue(keywordArgument(args, name));
}

/** Reads the parameters that `@dataclass` has. `flag` gives the value of one, when anything says what it is. */
export function standardOptions(
  dialect: Dialect,
  decorator: ast.Expression | undefined,
  specifiers: readonly string[],
  flag: (name: string) => boolean | undefined,
): Options {
  const eq = flag("eq") ?? true;
  const frozen = flag("frozen") ?? false;
  // An argument that cannot be read may be the one that makes the class hashable.
  const isUnread = decoratorArguments(decorator).some(
    ({ name, value }) => (!name || /^(eq|frozen|unsafe_hash)$/.test(name.text)) && value.kind !== "Constant",
  );
  return {
    dialect,
    decorator,
    specifiers,
    init: flag("init") ?? true,
    order: flag("order") ?? false,
    frozen: isUnread && !frozen ? undefined : frozen,
    hash: flag("unsafe_hash") || (eq && frozen) ? "generated" : eq && !isUnread ? "removed" : "inherited",
    keywordOnly: flag("kw_only") ?? false,
    slots: flag("slots") ?? false,
    matchArgs: flag("match_args") ?? true,
  };
}

export const DATACLASS_FIELDS: Dialect["registry"] = {
  name: "__dataclass_fields__",
  type: ({ standard }) => standard.instance("dict", [standard.str, standard.instance("dataclasses.Field", [ANY])]),
};

/** The arguments that a decorator gives `dataclass`, which may be behind `frozen = dataclass(…)` or a `partial`. */
function dataclassArguments(
  checker: Checker,
  scope: Scope,
  decorator: ast.Expression,
): readonly ast.Argument[] | undefined {
  const args = decoratorArguments(decorator);
  if (decoratorName(checker, scope, decorator) === DATACLASS) return args;
  const meaning = meaningOf(checker, scope, decorator.kind === "Call" ? decorator.callee : decorator);
  const [binding] = meaning.kind === "variable" ? meaning.symbol.bindings : [];
  if (binding?.kind !== "variable" || binding.value?.kind !== "Call") return undefined;
  const { callee, args: earlier } = binding.value;
  const isPartial = fullNameOf(checker, binding.scope, callee) === "functools.partial";
  const wrapped = isPartial ? earlier[0]?.value : callee;
  return wrapped && fullNameOf(checker, binding.scope, wrapped) === DATACLASS
    ? [...args, ...earlier.slice(isPartial ? 1 : 0)]
    : undefined;
}

export const STANDARD_DIALECT: Dialect = {
  optionsOf(checker, cls) {
    for (const decorator of decoratorsOf(cls)) {
      const args = dataclassArguments(checker, cls.outerScope, decorator);
      if (args)
        return standardOptions(STANDARD_DIALECT, decorator, ["dataclasses.field"], (name) => flagIn(args, name));
    }
    return undefined;
  },
  registry: DATACLASS_FIELDS,
  inheritsDefaults: true,
};

/** A `@dataclass_transform(…)`, with the scope that it stands in. */
interface Transform {
  readonly scope: Scope;
  readonly args: readonly ast.Argument[];
}

/** Before `typing` had the decorator, each library declared its own under an agreed name. */
function isTransformMark(fullName: string): boolean {
  return fullName === "typing.dataclass_transform" || fullName.endsWith(".__dataclass_transform__");
}

function transformAmong(checker: Checker, scope: Scope, decorators: readonly ast.Expression[]): Transform | undefined {
  const found = decorators.find(
    (node) => node.kind === "Call" && isTransformMark(fullNameOf(checker, scope, node.callee)),
  );
  return found && { scope, args: decoratorArguments(found) };
}

/** Any one of a function's overloads, or its implementation, may carry the mark. */
function transformOfDecorator(checker: Checker, scope: Scope, decorator: ast.Expression): Transform | undefined {
  const meaning = meaningOf(checker, scope, decorator.kind === "Call" ? decorator.callee : decorator);
  if (meaning.kind !== "function") return undefined;
  return meaning.binding.symbol.bindings
    .map((each) => (each.kind === "function" ? transformAmong(checker, each.scope, each.node.decorators) : undefined))
    .find((transform) => transform !== undefined);
}

function inheritedTransform(checker: Checker, cls: ClassInfo): Transform | undefined {
  const { mro, metaclass } = shapeOf(checker, cls);
  const metaclasses = metaclass?.kind === "instance" ? shapeOf(checker, metaclass.cls).mro : [];
  // A class derived from a marked metaclass is another metaclass.
  const ancestors = mro.some((ancestor) => ancestor.cls.known === "type") ? [] : mro.slice(1);
  for (const { cls: marked } of [...ancestors, ...metaclasses]) {
    const transform = marked.known ? undefined : transformAmong(checker, marked.outerScope, decoratorsOf(marked));
    if (transform) return transform;
  }
  return undefined;
}

function transformOptions(
  checker: Checker,
  { scope, args: defaults }: Transform,
  decorator: ast.Expression | undefined,
  args: readonly ast.Argument[],
): Options {
  const listed = keywordArgument(defaults, "field_specifiers") ?? keywordArgument(defaults, "field_descriptors");
  const specifiers = listed?.kind === "Tuple" ? listed.elements.map((node) => fullNameOf(checker, scope, node)) : [];
  return standardOptions(
    TRANSFORM_DIALECT,
    decorator,
    specifiers.filter((name) => name !== ""),
    (name) => flagIn(args, name) ?? flagIn(defaults, `${name}_default`),
  );
}

export const TRANSFORM_DIALECT: Dialect = {
  optionsOf(checker, cls) {
    for (const decorator of decoratorsOf(cls)) {
      const transform = transformOfDecorator(checker, cls.outerScope, decorator);
      if (transform) return transformOptions(checker, transform, decorator, decoratorArguments(decorator));
    }
    const transform = inheritedTransform(checker, cls);
    if (!transform) return undefined;
    const { args } = cls.node;
    const options = transformOptions(checker, transform, undefined, args);
    // The class that names the metaclass is neither frozen nor mutable, and leaves its methods as they are written.
    const isRoot = keywordArgument(args, "metaclass") !== undefined && flagIn(args, "frozen") === undefined;
    return isRoot ? { ...options, frozen: undefined, hash: "inherited" } : options;
  },
  registry: DATACLASS_FIELDS,
  readsSpecifierDefaults: true,
};
