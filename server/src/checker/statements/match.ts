import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf, mapArms } from "../../types/union";
import { type Body, report } from "../engine/body";
import { infer, peek } from "../expressions/infer";
import type { Delta } from "../flow/state";
import { inferCondition } from "../narrowing/conditions";
import { narrowReference } from "../narrowing/narrow";
import { argumentTypes, itemTypes, matchArgumentsOf, narrowByPattern, valueTypes } from "../narrowing/patterns";
import { runRules } from "../rules/registry";
import { assignTo } from "./assignments";
import { isIncluded, runBlock } from "./statements";

export function runMatch(body: Body, node: ast.Match): void {
  const { flow } = body;
  const isRun = isIncluded(body, node);
  const subject = isRun ? infer(body, node.subject) : UNKNOWN;
  let remaining = subject;
  const start = flow.mark();
  const ends: Delta[] = [];
  for (const { pattern, guard, body: block } of node.cases) {
    const untried = flow.mark();
    body.attempts = undefined;
    body.trace?.subjects.set(pattern, remaining);
    if (isRun && flow.reach !== "unreachable") {
      for (const each of pattern.kind === "OrPattern" ? pattern.alternatives : [pattern]) {
        if (each.kind === "ValuePattern") runRules(body, "comparison", subject, each.value);
      }
      const matched = narrowSubject(body, node.subject, remaining, pattern, true);
      bindPattern(body, pattern, matched);
      if (guard) flow.apply(inferCondition(body, guard).whenTrue);
    }
    runBlock(body, block);
    ends.push(flow.capture(start));
    flow.rewind(untried);
    if (guard) continue;
    if (isRun) remaining = narrowSubject(body, node.subject, remaining, pattern, false);
    if (pattern.kind === "CapturePattern" && !pattern.pattern) flow.reach = "unreachable";
  }
  runRules(body, "matchEnd", node, remaining);
  ends.push(flow.take(start));
  flow.join(ends);
}

function narrowSubject(
  body: Body,
  subject: ast.Expression,
  remaining: Type,
  pattern: ast.Pattern,
  branch: boolean,
): Type {
  const narrowed = narrowByPattern(body, remaining, pattern, branch);
  const cause = { condition: pattern, branch };
  narrowReference(
    body,
    subject,
    { filter: (type) => (type === remaining ? narrowed : narrowByPattern(body, type, pattern, branch)) },
    cause,
  );
  if (subject.kind === "Tuple" && subject.elements.every((element) => element.kind !== "Starred")) {
    subject.elements.forEach((element, i) => {
      const type = mapArms(narrowed, (arm) => (arm.kind === "tuple" ? (arm.elements[i] ?? UNKNOWN) : UNKNOWN));
      const current = peek(body, element);
      narrowReference(body, element, { filter: (given) => (given === current ? type : given) }, cause);
    });
  }
  if (narrowed.kind === "never" && remaining.kind !== "never" && body.flow.reach === "reachable")
    body.flow.reach = "impossible";
  return narrowed;
}

/** Binds the pattern's captures, and checks its expressions. `type` is the value's, given that the pattern matched. */
function bindPattern(body: Body, pattern: ast.Pattern, type: Type): void {
  const { checker, flow } = body;
  const bindPart = (part: ast.Pattern, given: Type): void => {
    body.trace?.subjects.set(part, given);
    bindPattern(body, part, narrowByPattern(body, given, part, true));
  };
  switch (pattern.kind) {
    case "ValuePattern":
      infer(body, pattern.value, body.trace?.subjects.get(pattern));
      return;
    case "CapturePattern":
      if (pattern.pattern) bindPart(pattern.pattern, type);
      if (pattern.target) assignTo(body, pattern.target, type, undefined);
      return;
    case "StarPattern":
      if (pattern.target)
        assignTo(body, pattern.target, checker.standard.instance("list", [checker.standard.widen(type)]), undefined);
      return;
    case "OrPattern": {
      const mark = flow.mark();
      const subject = body.trace?.subjects.get(pattern) ?? type;
      const ends = pattern.alternatives.map((alternative) => {
        body.trace?.subjects.set(alternative, subject);
        bindPattern(body, alternative, hasCapture(alternative) ? narrowByPattern(body, type, alternative, true) : type);
        return flow.take(mark);
      });
      return flow.join(ends);
    }
    case "SequencePattern":
      return pattern.elements.forEach((element, i) =>
        bindPart(
          element,
          mapArms(type, (arm) => itemTypes(body, arm, pattern)?.[i] ?? UNKNOWN),
        ),
      );
    case "MappingPattern":
      pattern.entries.forEach(({ key, pattern: part }, i) => {
        infer(body, key);
        bindPart(
          part,
          mapArms(type, (arm) => valueTypes(body, arm, pattern)?.[i] ?? UNKNOWN),
        );
      });
      if (pattern.rest) assignTo(body, pattern.rest, checker.standard.instance("dict", [UNKNOWN, UNKNOWN]), undefined);
      return;
    case "ClassPattern":
      checkClassPattern(body, pattern, infer(body, pattern.cls));
      return pattern.args.forEach((argument, i) =>
        bindPart(
          argument.pattern,
          mapArms(type, (arm) => argumentTypes(body, arm, pattern)[i] ?? UNKNOWN),
        ),
      );
  }
}

function hasCapture(node: ast.Node): boolean {
  let isFound =
    ((node.kind === "CapturePattern" || node.kind === "StarPattern") && node.target !== undefined) ||
    node.kind === "MappingPattern";
  forEachChild(node, (child) => (isFound ||= hasCapture(child)));
  return isFound;
}

function checkClassPattern(body: Body, pattern: ast.ClassPattern, cls: Type): void {
  runRules(body, "classPattern", pattern, cls);
  const [only] = armsOf(cls);
  const names = only?.kind === "class" ? matchArgumentsOf(body.checker, only.instance) : undefined;
  const positional = pattern.args.filter((argument) => !argument.name);
  const extra = names && positional[names === "self" ? 1 : names.length];
  if (only?.kind === "class" && names && extra)
    report(body, "tooManySubpatterns", extra.pattern, {
      cls: only.instance,
      most: names === "self" ? 1 : names.length,
    });
}
