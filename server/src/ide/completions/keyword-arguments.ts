/** The keywords that a call, a class statement or a class pattern has not been given yet. */
import { scopeOf } from "../../scopes/binder";
import type * as ast from "../../syntax/tree";
import { type FunctionType, type Parameter, takesKeyword, type Type } from "../../types/type";
import { classInfoOf, shapeOf } from "../semantics/classes";
import { findMember, memberNames, memberOf, memberType } from "../semantics/members";
import { candidatesFor, closestCandidates, followsKeyword, type OpenCall } from "../semantics/open-call";
import { matchArgumentsOf } from "../semantics/patterns";
import { scopeAlong } from "../semantics/sites";
import { type Offer, privacyOf, withoutRepeats } from "./completion";
import { typeDetail } from "./describe";
import { openCallAround } from "./expected";
import type { Facts } from "./facts";
import { guess, guessedArgumentNames } from "./guessed-words";
import { passedOnKeywords } from "./passed-on-keywords";
import { above, type CompletionSite } from "./site";

export function keywordArgumentOffers(site: CompletionSite, facts: Facts): Offer[] {
  const { node } = site;
  const [parent, outer] = [above(site), above(site, 2)];
  if (parent?.kind === "ClassPattern" && node.kind === "Identifier") return patternKeywords(site, facts, parent);
  if (outer?.kind === "ClassPattern" && outer.args.some(({ name, pattern }) => pattern === parent && !name))
    return patternKeywords(site, facts, outer);
  if (parent?.kind !== "Argument" || parent.star || (parent.name && parent.name !== node)) return [];
  if (outer?.kind === "ClassDef") return classKeywords(site, outer);
  const call = openCallAround(site, facts, site.path.length - 2);
  return call ? callKeywords(site, facts, call) : [];
}

function callKeywords(site: CompletionSite, facts: Facts, call: OpenCall): Offer[] {
  const candidates = closestCandidates(candidatesFor(site.checker, call));
  const previous = call.node.args[call.index - 1]?.name?.text;
  const isOnlyKeyword = site.node.kind === "Identifier" || followsKeyword(call);
  const declared = candidates.flatMap(({ parameters, filled, signature }) => {
    const after = parameters.findIndex(({ name }) => name === previous);
    const next = parameters.find((each, i) => i > after && takesKeyword(each) && !filled.has(each));
    return parameters
      .filter((each) => takesKeyword(each) && !filled.has(each))
      .map((each) => ({
        ...parameterOffer(site, signature, each),
        clues: {
          requiredArgument: !each.hasDefault,
          missingKeyword: !each.hasDefault && (isOnlyKeyword || each.mode === "keywordOnly"),
          nextArgument: each === next,
        },
      }));
  });
  const given = call.node.args.flatMap(({ name }) => (name && name !== site.node ? name.text : []));
  const passedOn = candidates
    .flatMap(({ signature }) => passedOnKeywords(site, signature))
    .filter(({ parameter }) => !given.includes(parameter.name))
    .map(({ signature, parameter }) => parameterOffer(site, signature, parameter));
  const takesAny =
    candidates.length === 0 || candidates.some(({ parameters }) => parameters.some(({ mode }) => mode === "keywords"));
  const guessed =
    takesAny && isOnlyKeyword && passedOn.length === 0
      ? guessedArgumentNames(facts).filter((name) => !given.includes(name))
      : [];
  return withoutRepeats([...declared, ...passedOn, ...guessed.map((name) => guess(keywordOffer(site, name)))]);
}

function keywordOffer({ node }: CompletionSite, name: string, type?: Type): Offer {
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

function parameterOffer(site: CompletionSite, { definition }: FunctionType, { name, type }: Parameter): Offer {
  const describe = () => {
    const symbol = definition && scopeOf(definition.binding.node, definition.binding.scope).symbols.get(name);
    return { type, subject: symbol && { symbol } };
  };
  return { ...keywordOffer(site, name, type), describe };
}

function classKeywords(site: CompletionSite, node: ast.ClassDef): Offer[] {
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

function patternKeywords(site: CompletionSite, { typeOf }: Facts, pattern: ast.ClassPattern): Offer[] {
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
