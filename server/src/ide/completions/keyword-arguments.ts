/** The keywords that a call, a class statement or a class pattern has not been given yet. */
import { findMember, memberType } from "../../checker/declarations/class-members";
import { classInfoOf, shapeOf } from "../../checker/declarations/classes";
import { memberOf } from "../../checker/members/members";
import { matchArgumentsOf } from "../../checker/narrowing/patterns";
import { scopeOf } from "../../scopes/binder";
import type * as ast from "../../syntax/tree";
import { type FunctionType, type Parameter, takesKeyword, type Type } from "../../types/type";
import { memberNames } from "../semantics/members";
import { candidatesFor, closestCandidates } from "../semantics/open-call";
import { scopeAlong } from "../semantics/sites";
import { type Offer, privacyOf } from "./completion";
import { typeDetail } from "./describe";
import { openCallAround } from "./expected";
import type { Facts } from "./facts";
import { above, type Site } from "./site";

export function keywordArgumentOffers(site: Site, facts: Facts): Offer[] {
  const { node, checker } = site;
  const [parent, outer] = [above(site), above(site, 2)];
  if (parent?.kind === "ClassPattern" && node.kind === "Identifier") return patternKeywords(site, facts, parent);
  if (outer?.kind === "ClassPattern" && outer.args.some(({ name, pattern }) => pattern === parent && !name))
    return patternKeywords(site, facts, outer);
  if (parent?.kind !== "Argument" || parent.star || (parent.name && parent.name !== node)) return [];
  if (outer?.kind === "ClassDef") return classKeywords(site, outer);
  const call = openCallAround(site, facts, site.path.length - 2);
  return (call ? closestCandidates(candidatesFor(checker, call)) : [])
    .flatMap(({ parameters, filled, signature }) =>
      parameters
        .filter((each) => takesKeyword(each) && !filled.has(each))
        .map((parameter) => ({ parameter, signature })),
    )
    .filter(({ parameter }, i, all) => all.findIndex((other) => other.parameter.name === parameter.name) === i)
    .toSorted((left, right) => Number(left.parameter.hasDefault) - Number(right.parameter.hasDefault))
    .map(({ parameter, signature }) => parameterOffer(site, signature, parameter));
}

function keywordOffer({ node }: Site, name: string, type?: Type): Offer {
  // The name of an argument that is already written has its `=`.
  const insertText = node.kind === "Identifier" ? name : undefined;
  return {
    label: `${name}=`,
    kind: "keywordArgument",
    insertText,
    filterText: name,
    labelDescription: type && typeDetail(type)?.slice(2),
  };
}

function parameterOffer(site: Site, { definition }: FunctionType, { name, type }: Parameter): Offer {
  const describe = () => {
    const symbol = definition && scopeOf(definition.binding.node, definition.binding.scope).symbols.get(name);
    return { type, subject: symbol && { symbol } };
  };
  return { ...keywordOffer(site, name, type), describe };
}

function classKeywords(site: Site, node: ast.ClassDef): Offer[] {
  const { checker, file, path } = site;
  const cls = classInfoOf(checker, scopeAlong(file, path.slice(0, -2)), node);
  const hook = findMember(checker, cls, "__init_subclass__", { after: cls });
  const method = hook && memberType(checker, hook);
  const offers = [
    ...(method?.kind === "function"
      ? method.parameters
          .slice(1)
          .filter(takesKeyword)
          .map((each) => parameterOffer(site, method, each))
      : []),
    keywordOffer(site, shapeOf(checker, cls).isTypedDict ? "total" : "metaclass"),
  ];
  return offers.filter(
    ({ filterText }) => !node.args.some(({ name }) => name !== site.node && name?.text === filterText),
  );
}

function patternKeywords(site: Site, { typeOf }: Facts, pattern: ast.ClassPattern): Offer[] {
  const { checker, path } = site;
  const cls = typeOf(pattern.cls);
  if (cls.kind !== "class") return [];
  const others = pattern.args.filter((each) => !path.includes(each.name ?? each.pattern));
  const order = matchArgumentsOf(checker, cls.instance);
  const given = others.map(({ name }, i) => name?.text ?? (order === "self" ? undefined : order?.[i]));
  return memberNames(checker, cls.instance).flatMap((name) => {
    const type = privacyOf(name) > 0 || given.includes(name) ? undefined : memberOf(checker, cls.instance, name)?.type;
    return type && type.kind !== "function" && type.kind !== "overloaded" ? [keywordOffer(site, name, type)] : [];
  });
}
