import type * as ast from "../../syntax/tree";
import { freshLiteral, LITERAL_STRING, NONE, UNKNOWN } from "../../types/create";
import { substitute } from "../../types/substitute";
import { Has, type Type } from "../../types/type";
import { armsOf, expandAliases, withoutOpen } from "../../types/union";
import { inferCall } from "../calls/call";
import { type Body, quietly } from "../engine/body";
import { pickedByKey, pickedFrom } from "../leniency";
import { inferConditional, inferLogical } from "../narrowing/conditions";
import { runRules } from "../rules/registry";
import { assignTo, expectedTypeOf } from "../statements/assignments";
import { inferAttribute } from "./attributes";
import { inferComprehension } from "./comprehensions";
import { inferDict } from "./dict-displays";
import { inferListOrSet, inferTuple } from "./displays";
import { inferYield, inferYieldFrom } from "./generators";
import { awaitedType, iteratedType } from "./iteration";
import { inferLambda } from "./lambdas";
import { inferName } from "./names";
import { inferBinary, inferComparison, inferUnary } from "./operators";
import { inferSubscript } from "./subscripts";

/** The type of an expression here. `expected` is a hint: whether the result fits it is for the caller to check. */
export function infer(body: Body, node: ast.Expression, expected?: Type): Type {
  body.checker.queries.frame.step();
  body.trace?.onExpression?.(body, node);
  const hint = expected && expected.flags & Has.AliasOnTop ? expandAliases(expected) : expected;
  return finish(body, node, inferByKind(body, node, hint), hint);
}

/** What every expression's type goes through, however it was found. */
export function finish(body: Body, node: ast.Expression, found: Type, expected?: Type): Type {
  let type = found.flags & Has.AliasOnTop ? expandAliases(found) : found;
  if (type.flags & Has.OpenOnTop) type = (node.kind === "Subscript" ? pickedByKey : pickedFrom)(withoutOpen(type));
  if (body.assumption) type = substitute(type, body.assumption);
  if (body.trace) {
    body.trace.types.set(node, type);
    if (expected && !body.trace.expected.has(node)) body.trace.expected.set(node, expected);
  }
  return type;
}

/** The type of an expression that has been inferred already, or will be: this look reports and records nothing. */
export function peek(body: Body, node: ast.Expression): Type {
  // A `:=` inside it must not bind again, here, where the branch that it ran in may have been joined.
  const mark = body.home.module.node.hasWalrus ? body.flow.mark() : undefined;
  const type = quietly(body, () => infer(body, node.kind === "Walrus" ? node.target : node));
  if (mark) body.flow.rewind(mark);
  return type;
}

function inferByKind(body: Body, node: ast.Expression, expected: Type | undefined): Type {
  const { standard } = body.checker;
  switch (node.kind) {
    case "Name":
      return inferName(body, node);
    case "Attribute":
      return inferAttribute(body, node);
    case "Call":
      return inferCall(body, node, expected);
    case "String":
      return node.isBytes ? freshLiteral(standard.get("bytes"), node.value) : standard.literal(node.value);
    case "Constant":
      if (node.value === "None") return NONE;
      return node.value === "..."
        ? standard.instance(standard.find("types.EllipsisType") ? "types.EllipsisType" : "ellipsis")
        : standard.literal(node.value === "True");
    case "Number":
      return node.form === "int" ? standard.literal(node.value) : standard.plain(node.form);
    case "Subscript":
      return inferSubscript(body, node);
    case "Tuple":
      return inferTuple(body, node, expected);
    case "Binary":
      return inferBinary(body, node, expected);
    case "Comparison":
      return inferComparison(body, node);
    case "List":
    case "Set":
      return inferListOrSet(body, node, expected);
    case "Dict":
      return inferDict(body, node, expected);
    case "FormattedString":
      return inferFormattedString(body, node);
    case "Unary":
      return inferUnary(body, node);
    case "Logical":
      return inferLogical(body, node, expected);
    case "Conditional":
      return inferConditional(body, node, expected);
    case "Comprehension":
      return inferComprehension(body, node, expected);
    case "Lambda":
      return inferLambda(body, node, expected);
    case "Slice":
      return standard.instance(
        "slice",
        [node.lower, node.upper, node.step].map((part) => (part ? standard.widen(infer(body, part)) : NONE)),
      );
    case "Await":
      return awaitedType(
        body,
        infer(body, node.value, expected && standard.instance("typing.Awaitable", [expected])),
        node.value,
      );
    case "Walrus": {
      const type = infer(body, node.value, expectedTypeOf(body, node.target) ?? expected);
      assignTo(body, node.target, type, node.value);
      return type;
    }
    case "Yield":
      return inferYield(body, node);
    case "YieldFrom":
      return inferYieldFrom(body, node);
    case "Starred":
      return iteratedType(body, infer(body, node.value), node.value);
    case "Missing":
      return UNKNOWN;
  }
}

function inferFormattedString(body: Body, node: ast.FormattedString): Type {
  const { standard } = body.checker;
  const isLiteralText = (arm: Type): boolean =>
    arm.kind === "literalString" || (arm.kind === "literal" && arm.cls.known === "str");
  let isLiteral = true;
  for (const field of node.fields) {
    if (!isLiteral && !body.findings) break;
    const type = infer(body, field);
    if (!node.isTemplate) runRules(body, "formattedField", field, type);
    if (!armsOf(type).every(isLiteralText)) isLiteral = false;
  }
  return node.isTemplate ? standard.instance("string.templatelib.Template") : isLiteral ? LITERAL_STRING : standard.str;
}
