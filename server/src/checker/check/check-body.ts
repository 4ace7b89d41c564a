/** One forward pass over a module, class or function body: a pure function of that body and of what it reads. */
import type { Finding } from "../../diagnostics/finding";
import { MAX_CONSTRAINT_CHOICES } from "../../limits";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { ANY, NONE } from "../../types/create";
import { substitute, substitutionOf, variablesIn } from "../../types/substitute";
import type { Type, TypeVariable } from "../../types/type";
import { isTrivialBody } from "../declarations/abstract-members";
import { classOfScope, typeParametersOf } from "../declarations/classes";
import { declaredReturnType, signatureOfScope } from "../declarations/signatures";
import { type Body, createBody, type Given, type Purpose, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { isTooComplex, TOO_COMPLEX } from "../engine/frame";
import { blockOf } from "../engine/reads";
import type { Trace } from "../engine/trace";
import { generatorTypesOf } from "../expressions/generators";
import { isAssignable } from "../relations/assignable";
import { runRules } from "../rules/registry";
import { strictRuleFor } from "../rules/strict/registry";
import { runHome } from "../statements/statements";
import { laterUsesIn } from "./later-uses";

export interface BodyResult {
  readonly findings: readonly Finding[];
  /** The further uses of values that already fail in `findings`. They are not shown, and a fix mends them too. */
  readonly laterUses?: readonly Finding[];
  /** The functions and classes that the body defines where the flow reaches. */
  readonly nested: readonly (ast.FunctionDef | ast.ClassDef)[];
  readonly unreached?: Body["unreached"];
}

export function checkBody(checker: Checker, scope: Scope, trace?: Trace, given?: Given): BodyResult {
  checker.bodiesChecked++;
  return checker.inFrame(scope, () => {
    try {
      const { findings = [], nested, unreached } = runBody(checker, scope, { kind: "check", trace, given });
      const found = confirmed(checker, scope, withoutRepeats(findings));
      const laterUses = laterUsesIn(scope, found);
      const kept = found.filter((finding) => !laterUses.includes(finding));
      return { findings: kept, laterUses, nested: [...nested], unreached };
    } catch (error) {
      const nested = blockOf(checker, scope).filter((each) => each.kind === "FunctionDef" || each.kind === "ClassDef");
      return { findings: [failureOf(scope, error)], nested };
    }
  });
}

function failureOf({ node }: Scope, error: unknown): Finding {
  const span = node.kind === "FunctionDef" || node.kind === "ClassDef" ? node.name : { start: 0, end: 0 };
  return isTooComplex(error)
    ? { kind: "tooComplex", span, data: { message: TOO_COMPLEX.message } }
    : { kind: "internalError", span, data: { error } };
}

function runBody(checker: Checker, scope: Scope, purpose: Purpose & { kind: "check" }): Body {
  const strictRules = checker.host.strictCodes(checker.fileOf(scope)).map(strictRuleFor);
  const body = createBody(checker, scope, { ...purpose, strictRules });
  if (scope.node.kind === "FunctionDef") runFunction(body, scope.node);
  else runHome(body);
  runRules(body, "body");
  return body;
}

function runFunction(body: Body, node: ast.FunctionDef): void {
  const { checker, assumption } = body;
  const signature = signatureOfScope(checker, body.home);
  const written = signature && declaredReturnType(signature);
  const declared = written && assumption ? substitute(written, assumption) : written;
  if (declared && node.isGenerator) {
    body.generator = generatorTypesOf(checker, declared, node.isAsync);
    if (!body.generator && node.returns)
      report(body, "notAGeneratorType", node.returns, { type: declared, isAsync: node.isAsync });
  }
  body.returns = node.isGenerator
    ? node.isAsync
      ? undefined
      : body.generator?.returns
    : returnedFor(checker, declared);
  runHome(body);
  const isStandIn =
    isTrivialBody(blockOf(checker, body.home)) ||
    signature?.definition?.isAbstract === true ||
    signature?.definition?.isOverload === true;
  if (
    body.returns &&
    node.returns &&
    body.flow.reach === "reachable" &&
    !isStandIn &&
    !isAssignable(checker, NONE, body.returns)
  ) {
    report(body, "missingReturn", node.returns, { definition: node, target: body.returns });
  }
}

function returnedFor(checker: Checker, declared: Type | undefined): Type | undefined {
  return declared?.kind === "guard" ? checker.standard.bool : declared;
}

/** A name that may be unbound is one mistake, however often it is then read. So is one that two rules both see. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const seen = new Map<object, Set<string>>();
  return findings.filter((finding) => {
    const subject = finding.kind === "possiblyUnbound" ? finding.data.symbol : finding.span;
    const kinds = seen.get(subject) ?? new Set<string>();
    const identity = "name" in finding.data ? `${finding.kind} ${String(finding.data.name)}` : finding.kind;
    if (kinds.has(identity)) return false;
    seen.set(subject, kinds.add(identity));
    return true;
  });
}

/**
 * Code over a constrained type variable is right if it is right for each choice of constraint, which a single pass
 * cannot always see. So a finding stands only if it also turns up under some choice.
 */
function confirmed(checker: Checker, scope: Scope, findings: Finding[]): Finding[] {
  if (findings.length === 0 || scope.kind !== "function") return findings;
  const variables = constrainedVariables(checker, scope);
  let choices: Type[][] = [[]];
  for (const variable of variables)
    choices = choices.flatMap((choice) =>
      choicesFor(checker, scope, variable).map((constraint) => [...choice, constraint]),
    );
  if (variables.length === 0 || choices.length > MAX_CONSTRAINT_CHOICES) return findings;
  const spans = new Set(
    choices.flatMap(
      (choice) =>
        runBody(checker, scope, { kind: "check", assumption: substitutionOf(variables, choice) }).findings?.map(
          ({ span }) => span,
        ) ?? [],
    ),
  );
  return findings.filter(({ kind, span }) => spans.has(span) || kind === "revealedType");
}

function constrainedVariables(checker: Checker, scope: Scope): TypeVariable[] {
  const variables: TypeVariable[] = [];
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    if (outer.kind === "function") variables.push(...(signatureOfScope(checker, outer)?.typeParameters ?? []));
    else if (outer.kind === "class") variables.push(...typeParametersOf(checker, classOfScope(checker, outer)));
  }
  return variables.filter((variable) => variable.declaration.limits().constraints.length > 0);
}

/** No caller can choose a variable that only the return type mentions: it is the body that does. */
function choicesFor(checker: Checker, scope: Scope, variable: TypeVariable): readonly Type[] {
  const parameters = variable.owner === scope.node ? signatureOfScope(checker, scope)?.parameters : undefined;
  const isFree = parameters && !variablesIn(...parameters.map(({ type }) => type)).includes(variable);
  return isFree ? [ANY] : variable.declaration.limits().constraints;
}
