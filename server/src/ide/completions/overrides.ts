/** After `def` in a class: the inherited methods, each written out with its signature and a call to `super()`. */
import type { ClassMember } from "../../checker/declarations/class-members";
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { substituteFunction } from "../../types/substitute";
import type { ClassInfo, FunctionType } from "../../types/type";
import { indentationAt, indentUnitOf, insertion } from "../editing/layout";
import { importEdits, writerAt } from "../editing/name-text";
import { classOfScope, ownInstance, selfVariable } from "../semantics/classes";
import { declaredSignature } from "../semantics/functions";
import {
  findMember,
  inheritedMemberNames,
  isAbstractMethod,
  memberSubstitution,
  memberType,
} from "../semantics/members";
import { inRankOrder, type Offer, privacyOf, type Ranked } from "./completion";
import { overrideHeader, SPECIAL_METHODS } from "./override-header";
import { type CompletionSite, textAfterOnLine, textBeforeOnLine } from "./site";

export function overrideOffers(site: CompletionSite, node: ast.FunctionDef): Offer[] {
  const { checker, scope } = site;
  if (scope.kind !== "class") return [];
  const cls = classOfScope(checker, scope);
  const isDefined = (name: string) =>
    scope.symbols.get(name)?.bindings.some((binding) => binding.node !== node) ?? false;
  const inherited = inheritedMemberNames(checker, cls).flatMap((name): Ranked[] => {
    const member = findMember(checker, cls, name, { after: cls });
    const binding = member?.symbol?.bindings.find((each) => each.kind === "function");
    const isMangled = name.startsWith("__") && !name.endsWith("__");
    if (
      !member ||
      !binding ||
      isMangled ||
      isDefined(name) ||
      (member.owner.known === "object" && SPECIAL_METHODS.has(name))
    )
      return [];
    if (declaredSignature(checker, binding).definition?.isFinal) return [];
    const isAbstract = isAbstractMethod(checker, member);
    const rank = [Number(!isAbstract), privacyOf(name), Number(member.owner.known === "object")];
    return [{ offer: overrideOffer(site, node, cls, member, binding, isAbstract), rank }];
  });
  const special = [...SPECIAL_METHODS].flatMap(([name, header]): Ranked[] => {
    if (isDefined(name) || inherited.some(({ offer }) => offer.label === name)) return [];
    const insertText = hasOwnHeader(site) ? name : `${name}${header}:`;
    const needsAsync = /^__a(enter|exit|next)__$/.test(name) && !node.isAsync;
    const additionalEdits = needsAsync ? [insertion(startOfHeader(site), "async ")] : undefined;
    return [
      { offer: { label: name, kind: "method", labelDetail: header, insertText, additionalEdits }, rank: [1, 2, 1] },
    ];
  });
  return inRankOrder([...inherited, ...special]);
}

function hasOwnHeader(site: CompletionSite): boolean {
  return !/^\s*(#.*)?$/.test(textAfterOnLine(site));
}

function startOfHeader(site: CompletionSite): number {
  return site.word.start - textBeforeOnLine(site).trimStart().length;
}

function overrideOffer(
  site: CompletionSite,
  node: ast.FunctionDef,
  cls: ClassInfo,
  member: ClassMember,
  binding: FunctionBinding,
  isAbstract: boolean,
): Offer {
  const { checker, file } = site;
  const { name, owner } = member;
  const shown: Offer = {
    label: name,
    kind: "method",
    labelDescription: isAbstract ? `abstract in ${owner.name}` : owner.name,
    describe: () => ({ type: memberType(checker, member), subject: { member } }),
  };
  if (hasOwnHeader(site)) return shown;

  const substitution = memberSubstitution(checker, member, ownInstance(checker, cls), selfVariable(checker, cls));
  const declared = declaredSignature(checker, binding);
  const writer = writerAt(site, site.scope, node.start);
  const header = overrideHeader(writer, declared, substituteFunction(declared, substitution));
  const { isAsync, isGenerator } = binding.node;
  const inherited = declared.definition?.accessor ? `super().${name}` : `super().${name}(${header.args})`;
  const result = isAsync && !isGenerator ? `await ${inherited}` : inherited;
  const hasResult = !(binding.node.returns?.kind === "Constant" || name === "__init__");
  const statement = file.isStub
    ? "..."
    : isAbstract
      ? "raise NotImplementedError"
      : hasResult
        ? `return ${result}`
        : result;

  const { lineBreak } = file.source;
  const indentation = indentationAt(file.source, site.offset);
  const decorator = decoratorOf(declared);
  const isDecorated = node.decorators.some((each) => each.kind === "Name" && each.text === decorator);
  const prefix =
    (decorator && !isDecorated ? `@${decorator}${lineBreak}${indentation}` : "") +
    (isAsync && !isGenerator && !node.isAsync ? "async " : "");
  const body = node.body.length > 0 ? "" : lineBreak + indentation + indentUnitOf(file) + statement;
  return {
    ...shown,
    insertText: `${name}${header.text}:${body}`,
    additionalEdits: [...importEdits(writer), ...(prefix ? [insertion(startOfHeader(site), prefix)] : [])],
  };
}

export function decoratorOf({ definition }: FunctionType): string | undefined {
  if (!definition || /^__(new|init_subclass|class_getitem)__$/.test(definition.name)) return undefined;
  if (definition.accessor) return "property";
  return definition.role === "function" ? undefined : definition.role.toLowerCase();
}
