/** Turns the outcome of a call that failed into findings. */
import type { Mismatch } from "../../diagnostics/finding";
import type * as ast from "../../syntax/tree";
import { eraseVariables } from "../../types/substitute";
import { type FunctionType, returnTypeOf, takesKeyword, type Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { baseArguments } from "../declarations/classes";
import { hasUnseenDecorator } from "../declarations/functions";
import { type Body, locationIn, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { isTestModule } from "../engine/test-modules";
import { suitsAsHost } from "../members/hosts";
import { isAssignable } from "../relations/assignable";
import { parameterView } from "../relations/callables";
import { mismatchOf } from "../relations/mismatch";
import { isExpectedByTest } from "../statements/caught";
import { type Argument, argumentType } from "./arguments";
import { attempt } from "./attempts";
import { NO_NODE, type Outcome, type WrongArgument } from "./match-signature";

/** What the person wrote to call it, as near as the signature and the call say. */
export function calleeName({ definition }: FunctionType, site: ast.Node): string {
  const called = site.kind === "Call" ? site.callee : site;
  const callee = called.kind === "Subscript" && definition?.owner ? called.value : called;
  const written = callee.kind === "Name" ? callee.text : callee.kind === "Attribute" ? callee.name.text : undefined;
  return written ?? definition?.name ?? "this callable";
}

export function reportFailure(body: Body, outcome: Outcome, site: ast.Node): void {
  const { checker } = body;
  const { signature, faults, wrong, pairings } = outcome;
  if (!body.findings) return;
  const callee = calleeName(signature, site);
  const binding = signature.definition?.binding;
  const declared = binding && locationIn(checker, binding.scope, binding.node.name);
  for (const fault of faults) {
    if (fault.kind === "missing") {
      if (!hasUnseenDecorator(checker, signature))
        report(body, "missingArguments", site, { callee, names: fault.parameters.map(({ name }) => name), declared });
      continue;
    }
    const { node, syntax, name = "" } = fault.argument;
    if (fault.kind === "tooMany") report(body, "tooManyArguments", node, { callee, most: fault.most, declared });
    else if (fault.kind === "repeated") report(body, "repeatedArgument", syntax ?? node, { callee, name });
    else if (fault.kind === "positionalOnly")
      report(body, "positionalOnlyArgument", syntax?.name ?? node, { callee, name, declared });
    else {
      const { positional, keywordOnly } = parameterView(checker, signature);
      const free = [...positional, ...keywordOnly].filter(
        (parameter) =>
          takesKeyword(parameter) && !pairings.some((pairing) => pairing.parameter.name === parameter.name),
      );
      report(body, "unknownKeyword", syntax?.name ?? node, { callee, name, syntax, candidates: free, declared });
    }
  }
  if (outcome.lacksParamSpec && signature.paramSpec)
    report(body, "missingParamSpecArguments", site, { callee, variable: signature.paramSpec });
  for (const { argument, parameter, given, wanted } of faults.length === 0 ? wrong : []) {
    if (suitsAsHost(checker, given, wanted) || isMeantByTest(body, given, site)) continue;
    if (!argument.type && argument.expression && attempt(body, argument.expression, argument.context).isRefused)
      continue;
    const declared = binding && parameter.node ? locationIn(checker, binding.scope, parameter.node) : undefined;
    const result = wrongLambdaResult(checker, { argument, parameter, given, wanted });
    if (result?.culprit)
      report(body, "wrongCallbackResult", result.culprit.node, { callee, parameter, ...result, declared });
    else
      report(body, "wrongArgument", argument.node === NO_NODE ? site : argument.node, {
        callee,
        parameter,
        signature,
        ...mismatchOf(checker, given, wanted, argument.expression),
        declared,
      });
  }
}

/** A test passes its own stand-ins for real objects, and wrong values where it expects them to be refused. */
function isMeantByTest(body: Body, given: Type, site: ast.Node): boolean {
  if (!isTestModule(body.file)) return false;
  const isStandIn =
    given.kind === "instance" &&
    (given.cls.known === "types.SimpleNamespace" ||
      (!given.cls.known &&
        baseArguments(given.cls).length === 0 &&
        isTestModule(body.checker.fileOf(given.cls.outerScope))));
  return isStandIn || isExpectedByTest(body, site);
}

/** How a lambda's result fails to be what its parameter wants, if it does. */
export function wrongLambdaResult(
  checker: Checker,
  { argument: { expression }, given, wanted }: WrongArgument,
): Mismatch | undefined {
  const [callback, other] = armsOf(wanted).filter((arm) => arm.kind === "function");
  if (expression?.kind !== "Lambda" || given.kind !== "function" || !callback || other) return undefined;
  const [result, needed] = [returnTypeOf(given), eraseVariables(returnTypeOf(callback))];
  return isAssignable(checker, result, needed) ? undefined : mismatchOf(checker, result, needed, expression.body);
}

/** `plausible` are the outcomes of the overloads that take this many arguments, and these keywords. */
export function reportNoOverload(
  body: Body,
  closest: Outcome,
  plausible: readonly Outcome[],
  args: readonly Argument[],
  site: ast.Node,
): void {
  const { checker } = body;
  const { signature, wrong, faults } = closest;
  const binding = signature.definition?.binding;
  const refusalsOf = ({ argument }: WrongArgument): WrongArgument[] =>
    plausible.flatMap((outcome) => outcome.wrong.find((each) => each.argument === argument) ?? []);
  const refusedByAll =
    faults.length === 0 ? wrong.find((each) => refusalsOf(each).length === plausible.length) : undefined;
  const blamed = refusedByAll ?? (faults.length === 0 ? wrong[0] : undefined);
  const wanted = refusedByAll ? unionOf(refusalsOf(refusedByAll).map((each) => each.wanted)) : blamed?.wanted;
  report(body, "noMatchingOverload", blamed && blamed.argument.node !== NO_NODE ? blamed.argument.node : site, {
    callee: calleeName(signature, site),
    args: args.map((argument) => ({ name: argument.name, type: argumentType(body, argument) })),
    closest: signature,
    parameter: blamed?.parameter.name ?? "",
    isRefusedByAll: refusedByAll !== undefined,
    mismatch: blamed && wanted && mismatchOf(checker, blamed.given, wanted, blamed.argument.expression),
    declared: binding && locationIn(checker, binding.scope, binding.node.name),
  });
}
