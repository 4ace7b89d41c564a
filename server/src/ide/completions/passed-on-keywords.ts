/** The keywords that a function takes through its `**kwargs`: those of the functions that it passes them on to. */
import { scopeOf } from "../../scopes/binder";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { type FunctionType, type Parameter, takesKeyword } from "../../types/type";
import type { Analysis } from "../../project/workspace";
import { parametersOfArguments, signaturesOfCallee, spelledOutParameters } from "../semantics/calls";
import { typeWithoutFlow } from "../semantics/types";
import { MAX_FUNCTIONS_FOLLOWED_FOR_KEYWORDS } from "../../limits";

export interface Keyword {
  readonly signature: FunctionType;
  readonly parameter: Parameter;
}

/** Nearest function first. What a function on the way takes or gives by itself is not passed on. */
export function passedOnKeywords(analysis: Analysis, outer: FunctionType): Keyword[] {
  const { checker } = analysis;
  const keywords: Keyword[] = [];
  const queue = [{ signature: outer, taken: outer.parameters.filter(takesKeyword).map(({ name }) => name) }];
  for (const { signature: caller, taken } of queue) {
    const binding = caller.definition?.binding;
    const calls = binding ? callsPassingOn(binding.node) : [];
    for (const call of calls) {
      const callee = binding && typeWithoutFlow(analysis, scopeOf(binding.node, binding.scope), call.callee);
      for (const signature of callee ? signaturesOfCallee(checker, callee) : []) {
        const args = call.args.filter(({ star }) => !star);
        const given = [...parametersOfArguments(checker, signature, args).values()].map(({ name }) => name);
        const named = args.flatMap(({ name }) => name?.text ?? []);
        const parameters = spelledOutParameters(checker, signature).filter(takesKeyword);
        const isFree = ({ name }: Parameter) => ![...taken, ...given, ...named].includes(name);
        keywords.push(...parameters.filter(isFree).map((parameter) => ({ signature, parameter })));
        const isNew = queue.every((each) => each.signature.definition !== signature.definition);
        if (isNew && queue.length < MAX_FUNCTIONS_FOLLOWED_FOR_KEYWORDS)
          queue.push({ signature, taken: [...taken, ...named, ...parameters.map(({ name }) => name)] });
      }
    }
  }
  return keywords;
}

function callsPassingOn(definition: ast.FunctionDef): ast.Call[] {
  const kwargs = definition.parameters.find(({ mode }) => mode === "keywords")?.name.text;
  const passesOn = ({ star, value }: ast.Argument) => star === "**" && value.kind === "Name" && value.text === kwargs;
  const calls: ast.Call[] = [];
  if (kwargs)
    forEachNode(definition, (node) => void (node.kind === "Call" && node.args.some(passesOn) && calls.push(node)));
  return calls.sort((left, right) => left.start - right.start);
}
