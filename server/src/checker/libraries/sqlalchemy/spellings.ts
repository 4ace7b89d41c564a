/** The keywords and strings that name a model's attributes: in its constructor, in `filter_by` and in a relationship. */
import type * as ast from "../../../syntax/tree";
import type { ClassInfo, Type } from "../../../types/type";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { findMember } from "../../declarations/class-members";
import { defaultInstance, shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { attributeOf } from "../../members/attribute-of";
import { lastNameOf } from "../../project-index/kinds";
import type { Library } from "../library";
import type { Spelling, SpellingContext } from "../spelt-names";
import { mappedBy, mappedCallOf, mayDeclareAttributes } from "./attributes";
import { backrefName, backrefNames } from "./backrefs";
import { isMadeBase, isModel } from "./bases";
import { targetOf } from "./targets";

/** After any other method, such as `join`, the keywords may be those of another model. */
const SAME_MODEL = ["filter", "filter_by", "where", "order_by", "options", "distinct", "limit", "with_for_update"];

function modelOf(checker: Checker, type: Type): ClassInfo | undefined {
  const row = type.kind === "class" && type.form !== "subclasses" ? type.instance : undefined;
  return row?.kind === "instance" && isModel(checker, row.cls) && !isMadeBase(row.cls) ? row.cls : undefined;
}

/** The model in `Model.query`, `session.query(Model)` or `select(Model)`, at the start of a chain of calls. */
function modelFiltered({ checker, typeOf }: SpellingContext, query: ast.Expression): ClassInfo | undefined {
  let start = query;
  while (start.kind === "Call" && start.callee.kind === "Attribute" && SAME_MODEL.includes(start.callee.name.text))
    start = start.callee.value;
  if (start.kind === "Attribute" && start.name.text === "query") return modelOf(checker, typeOf(start.value));
  const isStart = start.kind === "Call" && ["query", "select"].includes(lastNameOf(start.callee) ?? "");
  const [only, second] = isStart && start.kind === "Call" ? positionalArguments(start.args) : [];
  return only && !second ? modelOf(checker, typeOf(only)) : undefined;
}

function modelConstructed({ checker, scope }: SpellingContext, callee: ast.Expression): ClassInfo | undefined {
  const meaning = /^[A-Z]/.test(lastNameOf(callee) ?? "") ? meaningOf(checker, scope, callee) : undefined;
  if (meaning?.kind !== "class" || !isModel(checker, meaning.cls) || isMadeBase(meaning.cls)) return undefined;
  const writer = findMember(checker, meaning.cls, "__init__")?.owner;
  return writer && !mayDeclareAttributes(writer) ? meaning.cls : undefined;
}

function attributeNames({ checker, scope }: SpellingContext, model: ClassInfo): string[] {
  const ancestors = shapeOf(checker, model).mro.filter(({ cls }) => mayDeclareAttributes(cls));
  const names = ancestors.flatMap(({ cls }) => [
    ...[...(cls.bodyScope?.symbols.values() ?? [])]
      .filter(({ bindings }) =>
        bindings.some((each) => (each.kind === "variable" && each.annotation) || mappedBy(checker, each)),
      )
      .map(({ name }) => name),
    ...backrefNames(checker, cls, scope),
  ]);
  return [...new Set(names)].filter((name) => !name.startsWith("__"));
}

function attributeReader(context: SpellingContext, model: ClassInfo): Spelling["read"] {
  const { checker, scope } = context;
  return (name) => {
    const found = attributeOf(checker, defaultInstance(checker, model), name, scope);
    const choices = () => attributeNames(context, model);
    const [isKnown, member] = [found !== undefined, found?.declaration];
    return [{ name, offset: 0, isKnown, member, owner: model.name, noun: "attribute", choices }];
  };
}

function keywordsOf(context: SpellingContext, { args }: ast.Call, model: ClassInfo): Spelling[] {
  const read = attributeReader(context, model);
  return args.filter(({ star }) => !star).map((node) => ({ node, read }));
}

function relationshipStrings(context: SpellingContext, call: ast.Call): Spelling[] | undefined {
  const { checker, scope } = context;
  const mapped = mappedCallOf(checker, scope, call);
  const target = mapped?.kind === "relationship" ? targetOf(checker, mapped) : undefined;
  if (!target) return undefined;
  const { name } = target;
  const known = { name, isKnown: true, member: undefined, cls: target, owner: "", noun: "", choices: () => [] };
  const readModel: Spelling["read"] = (text) =>
    text.endsWith(name) ? [{ ...known, offset: text.length - name.length }] : [];
  const spelling = (node: ast.Expression | undefined, read: Spelling["read"]): Spelling[] =>
    node?.kind === "String" ? [{ node, read }] : [];
  return [
    ...spelling(positionalArguments(call.args)[0], readModel),
    ...spelling(backrefName(call), attributeReader(context, target)),
    ...spelling(keywordArgument(call.args, "back_populates"), attributeReader(context, target)),
  ];
}

export const SQLALCHEMY_SPELLINGS: Library = {
  spellings(context, node) {
    if (node.kind !== "Call" || node.args.length === 0) return undefined;
    const { callee } = node;
    if (lastNameOf(callee) === "relationship") return relationshipStrings(context, node);
    const model =
      callee.kind === "Attribute" && callee.name.text === "filter_by"
        ? modelFiltered(context, callee.value)
        : modelConstructed(context, callee);
    return model && keywordsOf(context, node, model);
  },
};
