import { MAX_ARMS_IN_SENTENCE, MAX_NESTED_INFERRED_RETURNS, MAX_PRINTED_ARMS, MAX_PRINTED_DEPTH } from "../limits";
import { LITERAL_STRING } from "./create";
import {
  type FunctionType,
  isEnumLiteral,
  isVariadicVariable,
  type LiteralType,
  type Parameter,
  returnTypeOf,
  type TupleType,
  type Type,
} from "./type";
import { shownArms, unionOfDistinct } from "./union";
import { widen } from "./widen";

export interface PrintOptions {
  /** Name classes with their modules, for when two of one name meet. */
  readonly qualified?: boolean;
}

export function printType(type: Type, options: PrintOptions = {}): string {
  return print(type, options, 0);
}

/** As a person would name the value's type: `int`, not `Literal[3]`, unless an annotation said so. */
export function printWidened(type: Type, options: PrintOptions = {}): string {
  return print(widen(type, LITERAL_STRING), options, 0);
}

/** For a sentence: of a union with many arms, only the first few. */
export function printBriefly(type: Type): string {
  const arms = shownArms(type);
  if (arms.length <= MAX_ARMS_IN_SENTENCE) return printType(type);
  return `${printType(unionOfDistinct(arms.slice(0, MAX_ARMS_IN_SENTENCE - 1)))} | ...`;
}

/** The parameters as a `def` would list them, the `/` and `*` markers included. */
export function printParameters(signature: FunctionType, options: PrintOptions = {}): string[] {
  return parameterList(signature, options, 0);
}

function print(type: Type, options: PrintOptions, depth: number): string {
  if (depth > MAX_PRINTED_DEPTH) return "...";
  const inner = (part: Type): string => print(part, options, depth + 1);
  const applied = (name: string, args: readonly Type[]): string =>
    args.length > 0 ? `${name}[${args.map(inner).join(", ")}]` : name;
  switch (type.kind) {
    case "unknown":
      return "Unknown";
    case "any":
      return "Any";
    case "never":
      return "Never";
    case "none":
      return "None";
    case "literalString":
      return "LiteralString";
    case "instance":
      return applied(options.qualified ? type.cls.fullName : type.cls.name, type.args);
    case "alias":
      return applied(type.alias.name, type.args);
    case "literal":
      return `Literal[${printLiteralValue(type)}]`;
    case "tuple":
      return `tuple[${tupleElements(type, inner)}]`;
    case "class":
      return type.form === "bare" && type.instance.kind === "instance"
        ? `type[${options.qualified ? type.instance.cls.fullName : type.instance.cls.name}]`
        : `type[${inner(type.instance)}]`;
    case "function": {
      const parameters = parameterList(type, options, depth).join(", ");
      const step = typeof type.returns === "function" ? MAX_PRINTED_DEPTH / MAX_NESTED_INFERRED_RETURNS : 1;
      if (type.role !== "parameterList")
        return `(${parameters}) -> ${print(returnTypeOf(type), options, depth + step)}`;
      return parameters === "..." || (type.parameters.length === 0 && type.paramSpec)
        ? parameters.replace("**", "")
        : `[${parameters}]`;
    }
    case "overloaded":
      return applied("Overload", type.overloads);
    case "property":
      return "property";
    case "module":
      return `Module[${type.module.name}]`;
    case "variable":
      return isVariadicVariable(type) ? `*${type.declaration.name}` : type.declaration.name;
    case "paramSpecPart":
      return `${type.variable.declaration.name}.${type.part}`;
    case "union":
      return unionArms(shownArms(type).map(asLiteral), (arm) => print(arm, options, depth));
    case "intersection":
      if (asLiteral(type) !== type) return print(asLiteral(type), options, depth);
      return type.parts.map((part) => grouped(part, inner(part))).join(" & ");
    case "hasMember":
      return `HasAttr[${JSON.stringify(type.name)}]`;
    case "guard":
      return applied(type.form, [type.guarded]);
    case "typeForm":
      return applied("TypeForm", [type.denoted]);
  }
}

/** `Self & Literal[Gear.LOW]` is that one value, and the other parts add nothing for a reader. */
function asLiteral(type: Type): Type {
  return (type.kind === "intersection" && type.parts.find(({ kind }) => kind === "literal")) || type;
}

function grouped(type: Type, text: string): string {
  return type.kind === "function" ? `(${text})` : text;
}

export function printLiteralValue(literal: LiteralType): string {
  const { cls, value } = literal;
  if (isEnumLiteral(literal)) return `${cls.name}.${value}`;
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "string") return String(value);
  return `${cls.known === "bytes" ? "b" : ""}${JSON.stringify(value)}`;
}

/** All the literals share one `Literal[…]`, which stands where the first of them did. `None` comes last. */
/** The arms that spell out numpy's `ArrayLike` or a narrower form of it, which would fill several lines. */
function arrayLikeParts(arms: readonly Type[]): Type[] {
  const nested = arms.filter((arm) => arm.kind === "instance" && /^numpy\..*\._NestedSequence$/.test(arm.cls.fullName));
  if (nested.length === 0) return [];
  const items = nested.flatMap((arm) => (arm.kind === "instance" ? arm.args.flatMap(shownArms) : []));
  const isBuffer = (arm: Type): boolean => arm.kind === "instance" && arm.cls.name === "Buffer";
  return arms.filter((arm) => nested.includes(arm) || items.includes(arm) || isBuffer(arm));
}

/** The classes of the items that a narrower `ArrayLike` is limited to, from its `_SupportsArray[dtype[…]]`. */
function scalarNames(arm: Type): string[] {
  const dtype = arm.kind === "instance" && arm.cls.name === "_SupportsArray" ? arm.args[0] : undefined;
  const scalars = dtype?.kind === "instance" ? dtype.args.flatMap(shownArms) : [];
  return scalars.flatMap((scalar) =>
    scalar.kind === "instance" && scalar.cls.name !== "generic" ? [scalar.cls.name] : [],
  );
}

function unionArms(arms: readonly Type[], inner: (arm: Type) => string): string {
  const arrayLike = arrayLikeParts(arms);
  if (arrayLike.length > 0) {
    const others = arms.filter((arm) => !arrayLike.includes(arm));
    const scalars = [...new Set(arrayLike.flatMap(scalarNames))];
    const name = scalars.length > 0 ? `ArrayLike[${scalars.join(" | ")}]` : "ArrayLike";
    return others.length > 0 ? `${name} | ${unionArms(others, inner)}` : name;
  }
  const literals = arms.filter((arm) => arm.kind === "literal");
  const shortened = (texts: string[]): string[] =>
    texts.length > MAX_PRINTED_ARMS ? [...texts.slice(0, MAX_PRINTED_ARMS), "..."] : texts;
  const texts = arms
    .filter((arm) => arm.kind !== "none" && (arm.kind !== "literal" || arm === literals[0]))
    .map((arm) =>
      arm.kind === "literal"
        ? `Literal[${shortened(literals.map(printLiteralValue)).join(", ")}]`
        : grouped(arm, inner(arm)),
    );
  // Arms may differ in what is not printed, as two `partial`s of one result do.
  const none = arms.some(({ kind }) => kind === "none") ? ["None"] : [];
  return [...shortened([...new Set(texts)]), ...none].join(" | ");
}

function tupleElements({ elements, variadic }: TupleType, inner: (element: Type) => string): string {
  if (elements.length === 0) return "()";
  const texts = elements.map((element, i) => {
    if (i !== variadic || isVariadicVariable(element)) return inner(element);
    return elements.length === 1 ? `${inner(element)}, ...` : `*tuple[${inner(element)}, ...]`;
  });
  return texts.join(", ");
}

function parameterList(signature: FunctionType, options: PrintOptions, depth: number): string[] {
  const { parameters, paramSpec } = signature;
  const texts: string[] = [];
  parameters.forEach((parameter, i) => {
    const [previous, next] = [parameters[i - 1], parameters[i + 1]];
    if (signature.isGradual && !parameter.node && (parameter.mode === "variadic" || parameter.mode === "keywords")) {
      if (parameter.mode === "variadic") texts.push("...");
      return;
    }
    if (parameter.mode === "keywordOnly" && previous?.mode !== "keywordOnly" && previous?.mode !== "variadic")
      texts.push("*");
    texts.push(parameterText(parameter, print(parameter.type, options, depth + 1)));
    if (parameter.mode === "positionalOnly" && parameter.name && next?.mode !== "positionalOnly") texts.push("/");
  });
  if (paramSpec) texts.push(`**${paramSpec.declaration.name}`);
  return texts;
}

function parameterText({ name, mode, type, hasDefault, isUnpacked, node }: Parameter, typeText: string): string {
  if (!name) return typeText;
  const stars = mode === "variadic" ? "*" : mode === "keywords" ? "**" : "";
  const isBare = node
    ? !node.annotation && (type.kind === "unknown" || type.kind === "variable")
    : type.kind === "unknown";
  if (isBare) return `${stars}${name}${hasDefault ? "=..." : ""}`;
  return `${stars}${name}: ${isUnpacked ? `Unpack[${typeText}]` : typeText}${hasDefault ? " = ..." : ""}`;
}
