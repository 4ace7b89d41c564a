/** What may stand in the definition of a TypedDict, and how one may differ from its bases. */
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo, InstanceType } from "../../../types/type";
import { type AnnotationContext, contextIn, qualifiedAnnotation } from "../../declarations/annotations";
import { booleanValue, keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { baseContext, ownInstance, shapeOf, typedDictBase } from "../../declarations/classes";
import {
  ownTypedDictShape,
  TYPED_DICT_KEYWORDS,
  typedDictShape,
  type TypedDictShape,
} from "../../declarations/typed-dicts";
import { type Body, report } from "../../engine/body";
import { infer } from "../../expressions/infer";
import { isAssignable } from "../../relations/assignable";
import { extraItemOf, isItemAssignable } from "../../relations/typed-dicts";
import type { ClassFactory } from "../library";

function checkKeywords(body: Body, args: readonly ast.Argument[], context: AnnotationContext): void {
  for (const { name, value } of args) {
    if (!name) continue;
    if (!TYPED_DICT_KEYWORDS.includes(name.text)) report(body, "unknownTypedDictKeyword", name, { name: name.text });
    else if (name.text !== "extra_items") {
      if (booleanValue(value) === undefined) report(body, "flagNotLiteral", value, { name: name.text });
    } else {
      for (const qualifier of qualifiedAnnotation(context, value).qualifiers)
        if (qualifier.name !== "ReadOnly")
          report(body, "misplacedSpecialForm", qualifier.node, { form: qualifier.name });
    }
  }
}

export function checkTypedDictClass(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const { isTypedDict, bases } = shapeOf(checker, cls);
  if (!isTypedDict) return;
  checkKeywords(body, node.args, baseContext(checker, cls));
  for (const { bindings } of cls.bodyScope?.symbols.values() ?? []) {
    const [, repeated] = bindings.filter(
      (binding) => binding.kind === "variable" && node.body.includes(binding.statement),
    );
    if (repeated) report(body, "repeatedTypedDictKey", repeated.node, { key: repeated.symbol.name });
    for (const binding of bindings) {
      const isItem = binding.kind === "variable" && binding.annotation && !binding.value;
      // Libraries read their settings from names such as `__pydantic_config__`.
      if (isItem || (binding.kind === "variable" && binding.symbol.name.startsWith("__"))) continue;
      if (binding.kind === "function") report(body, "notATypedDictItem", binding.node.name, { what: "methods" });
      else if (binding.kind === "variable") report(body, "notATypedDictItem", binding.node, { what: "values" });
    }
  }
  for (const base of bases) {
    const shape = typedDictShape(checker, base);
    if (shape) checkAgainstBase(body, cls, node, base, shape);
    else if (base !== typedDictBase(checker)) report(body, "typedDictBase", node.name, { base });
  }
}

/** A subclass must be assignable to each of its bases, key by key. */
function checkAgainstBase(
  body: Body,
  cls: ClassInfo,
  node: ast.ClassDef,
  base: InstanceType,
  inherited: TypedDictShape,
): void {
  const { checker } = body;
  const own = ownTypedDictShape(checker, cls);
  const wantedExtra = extraItemOf(checker, inherited);
  for (const [key, given] of typedDictShape(checker, ownInstance(checker, cls))?.items ?? []) {
    const declared = inherited.items.get(key);
    const wanted = declared ?? wantedExtra;
    if (isItemAssignable(checker, given, wanted)) continue;
    const span = own.items.get(key)?.node ?? node.name;
    if (!declared && wanted.type.kind === "never") report(body, "keyAddedToClosed", span, { key, base });
    else report(body, "keyRedeclared", span, { key, base, given, wanted, isExtra: !declared });
  }
  const isReopened = inherited.extra && booleanValue(keywordArgument(node.args, "closed")) === false;
  if (isReopened || (own.extra && !isExtraAllowed(body, own.extra, inherited)))
    report(body, "extraItemsChanged", node.name, { base, isClosed: wantedExtra.type.kind === "never" });
}

function isExtraAllowed(
  { checker }: Body,
  extra: NonNullable<TypedDictShape["extra"]>,
  inherited: TypedDictShape,
): boolean {
  return isItemAssignable(checker, extra, extraItemOf(checker, inherited));
}

export const TYPED_DICT_FACTORY: ClassFactory = {
  callees: ["typing.TypedDict"],
  accepts: (call) => call.args.length > 0,
  bases(checker, _cls, { args }) {
    const listed = positionalArguments(args)[1];
    const isRead = listed
      ? listed.kind === "Dict" && listed.entries.every(({ key }) => key?.kind === "String")
      : args.every(({ star }) => !star);
    return [typedDictBase(checker), ...(isRead ? [] : [UNKNOWN])];
  },
  check(body, call) {
    const context = { ...contextIn(body), owner: call };
    const [name, listed, extra] = positionalArguments(call.args);
    if (name && !isAssignable(body.checker, infer(body, name), body.checker.standard.str))
      report(body, "typedDictNameNotText", name, {});
    if (extra) report(body, "tooManyArguments", extra, { callee: "TypedDict", most: 2, declared: undefined });
    const isOption = (argument: ast.Argument): boolean => TYPED_DICT_KEYWORDS.includes(argument.name?.text ?? "");
    checkKeywords(body, listed ? call.args : call.args.filter(isOption), context);
    if (!listed) {
      for (const argument of call.args)
        if (argument.name && !isOption(argument)) qualifiedAnnotation(context, argument.value);
    } else if (listed.kind !== "Dict") {
      infer(body, listed);
      report(body, "typedDictItemsNotLiteral", listed, {});
    } else {
      const keys = new Set<string>();
      for (const { key, value } of listed.entries) {
        if (key?.kind !== "String") {
          report(body, "typedDictItemsNotLiteral", key ?? value, {});
          continue;
        }
        qualifiedAnnotation(context, value);
        if (keys.has(key.value)) report(body, "repeatedTypedDictKey", key, { key: key.value });
        keys.add(key.value);
      }
    }
  },
};
