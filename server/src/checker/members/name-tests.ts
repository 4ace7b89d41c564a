/** Decides, for one attribute's name, the tests that a `__getattr__` makes of the name that it is asked for. */
import { lookupName } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { lastNameOf } from "../project-index/kinds";

/** The strings that the expression lists, itself or as a constant that is bound once. */
export function listedStrings(scope: Scope, node: ast.Expression): string[] | undefined {
  if (node.kind === "Name") {
    const [binding, second] = lookupName(scope, node.text)?.bindings ?? [];
    const value = binding?.kind === "variable" && !second ? binding.value : undefined;
    return value && value.kind !== "Name" ? listedStrings(scope, value) : undefined;
  }
  if (node.kind === "Call" && lastNameOf(node.callee) === "frozenset" && node.args[0]?.value.kind !== "Name")
    return node.args[0] && listedStrings(scope, node.args[0].value);
  const isSequence = node.kind === "Tuple" || node.kind === "List" || node.kind === "Set";
  const items = isSequence ? node.elements : node.kind === "Dict" ? node.entries.map(({ key }) => key) : [];
  const strings = items.flatMap((item) => (item?.kind === "String" ? [item.value] : []));
  // An empty display is there to be filled.
  return items.length > 0 && strings.length === items.length ? strings : undefined;
}

export interface AskedName {
  readonly scope: Scope;
  readonly parameter: string;
  readonly name: string;
}

/** Absent when the test depends on more than the name. */
export function outcomeOfTest(asked: AskedName, test: ast.Expression): boolean | undefined {
  const { scope, parameter, name } = asked;
  const isParameter = (node: ast.Expression): boolean => node.kind === "Name" && node.text === parameter;
  const strings = (node: ast.Expression): string[] | undefined =>
    node.kind === "String" ? [node.value] : listedStrings(scope, node);
  switch (test.kind) {
    case "Unary":
      return test.operator === "not" ? negated(outcomeOfTest(asked, test.operand)) : undefined;
    case "Logical": {
      const outcomes = test.operands.map((operand) => outcomeOfTest(asked, operand));
      const decisive = test.operator === "or";
      return outcomes.includes(decisive) ? decisive : outcomes.includes(undefined) ? undefined : !decisive;
    }
    case "Comparison": {
      const [{ operator, right }, further] = test.links;
      if (further || !isParameter(test.left)) return undefined;
      if (operator === "==" || operator === "!=")
        return right.kind === "String" ? (right.value === name) === (operator === "==") : undefined;
      const isListed = listedStrings(scope, right)?.includes(name);
      return operator === "in" ? isListed : operator === "not in" ? negated(isListed) : undefined;
    }
    case "Call": {
      const { callee, args } = test;
      const affixes = args.length === 1 && args[0] ? strings(args[0].value) : undefined;
      if (callee.kind !== "Attribute" || !isParameter(callee.value)) return undefined;
      if (callee.name.text === "startswith") return affixes?.some((affix) => name.startsWith(affix));
      return callee.name.text === "endswith" ? affixes?.some((affix) => name.endsWith(affix)) : undefined;
    }
    default:
      return undefined;
  }
}

function negated(outcome: boolean | undefined): boolean | undefined {
  return outcome === undefined ? undefined : !outcome;
}

/** The `return` statements that the name can reach, and whether it can run off the end of the block. */
export function returnsReached(asked: AskedName, block: ast.Block): { returns: ast.Return[]; goesOn: boolean } {
  const returns: ast.Return[] = [];
  const goesThrough = (statements: ast.Block): boolean => statements.every(goesPast);
  const goesThroughAny = (blocks: readonly ast.Block[]): boolean => blocks.map(goesThrough).includes(true);
  const goesPast = (statement: ast.Statement): boolean => {
    switch (statement.kind) {
      case "Return":
        returns.push(statement);
        return false;
      case "Raise":
        return false;
      case "If": {
        const open: ast.Block[] = [];
        for (const { test, body } of statement.branches) {
          const outcome = outcomeOfTest(asked, test);
          if (outcome !== false) open.push(body);
          if (outcome === true) return goesThroughAny(open);
        }
        return goesThroughAny([...open, statement.orElse]);
      }
      case "Try": {
        const handlers = statement.handlers.map(({ body }) => body);
        return goesThroughAny([[...statement.body, ...statement.orElse], ...handlers]);
      }
      case "With":
        return goesThrough(statement.body);
      case "For":
      case "While":
        return goesThroughAny([statement.body, statement.orElse, []]);
      case "Match":
        return goesThroughAny([...statement.cases.map(({ body }) => body), []]);
      default:
        return true;
    }
  };
  return { returns, goesOn: goesThrough(block) };
}
