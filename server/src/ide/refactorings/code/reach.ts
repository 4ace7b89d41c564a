/** How far some of a variable's values can get through a block, going by the syntax alone. */
import type * as ast from "../../../syntax/tree";
import { contains, headerOf } from "../../editing/blocks";
import type { Mention } from "../mentions";

export interface ValueReach {
  /** The reads that may see one of the values. */
  readonly reads: Set<Mention>;
  /** The statements at whose start the variable may hold one. */
  readonly statements: Set<ast.Statement>;
  /** Whether it may still hold one when the block ends in the ordinary way. */
  readonly passesThrough: boolean;
}

export interface FollowedValues {
  /** Whether the value on entry to the block is among them. */
  readonly onEntry: boolean;
  readonly isWrittenBy?: (write: Mention) => boolean;
}

/** In each function, `holds` says whether the variable may hold one of the values, and the result says so for afterwards. */
export function reachOf(block: ast.Block, mentions: readonly Mention[], values: FollowedValues): ValueReach {
  const reads = new Set<Mention>();
  const statements = new Set<ast.Statement>();
  let loop = { atBreak: false, atContinue: false };
  /** Whether it has held one since the innermost `try` began, so that a handler may see it. */
  let hasHeld = false;

  function evaluate(spans: readonly (ast.Span | undefined)[], holds: boolean): boolean {
    const inside = mentions.filter(({ site }) => spans.some((span) => contains(span, site.node)));
    // Targets are stored last, but for that of a `:=`, which is stored as soon as its value is known.
    const timeOf = ({ site: { node, parent }, isWrite }: Mention): number =>
      !isWrite ? node.start : parent?.node.kind === "Walrus" ? parent.node.end : Number.MAX_SAFE_INTEGER;
    for (const mention of inside.sort((left, right) => timeOf(left) - timeOf(right))) {
      if (mention.isRead && holds) reads.add(mention);
      if (mention.isWrite) holds = values.isWrittenBy?.(mention) ?? false;
      hasHeld ||= holds;
    }
    return holds;
  }

  function runBlock(body: ast.Block, holds: boolean): boolean {
    return body.reduce((state, statement) => run(statement, state), holds);
  }

  function runLoop(statement: ast.While | ast.For, holds: boolean): boolean {
    const outer = loop;
    const own = (loop = { atBreak: false, atContinue: false });
    let atTop = statement.kind === "For" ? evaluate([statement.iterable], holds) : holds;
    let atExit = false;
    for (let before: boolean | undefined; before !== atTop;) {
      before = atTop;
      atExit = statement.kind === "While" ? evaluate([statement.test], atTop) : atTop;
      const atEnd = runBlock(statement.body, statement.kind === "For" ? evaluate([statement.target], atTop) : atExit);
      atTop ||= atEnd || own.atContinue;
    }
    loop = outer;
    const isEndless =
      statement.kind === "While" && statement.test.kind === "Constant" && statement.test.value === "True";
    return runBlock(statement.orElse, atExit && !isEndless) || own.atBreak;
  }

  function runTry({ body, handlers, orElse, finalBody }: ast.Try, holds: boolean): boolean {
    const outer = hasHeld;
    hasHeld = holds;
    const afterBody = runBlock(body, holds);
    const atRaise = hasHeld;
    const ends = handlers.map((each) => runBlock(each.body, evaluate([each.caught, each.target], atRaise)));
    ends.push(runBlock(orElse, afterBody));
    runBlock(finalBody, hasHeld);
    hasHeld ||= outer;
    return runBlock(finalBody, ends.includes(true));
  }

  function run(statement: ast.Statement, holds: boolean): boolean {
    if (holds) statements.add(statement);
    switch (statement.kind) {
      case "If": {
        const ends = statement.branches.map(({ test, body }) => runBlock(body, (holds = evaluate([test], holds))));
        return runBlock(statement.orElse, holds) || ends.includes(true);
      }
      case "Match": {
        const before = evaluate([statement.subject], holds);
        const ends = statement.cases.map(({ pattern, guard, body }) =>
          runBlock(body, evaluate([guard], evaluate([pattern], before))),
        );
        return before || ends.includes(true);
      }
      case "While":
      case "For":
        return runLoop(statement, holds);
      case "Try":
        return runTry(statement, holds);
      case "With":
        return runBlock(statement.body, evaluate(headerOf(statement), holds));
      case "Break":
      case "Continue":
        loop[statement.kind === "Break" ? "atBreak" : "atContinue"] ||= holds;
        return false;
      case "FunctionDef":
        // Its body runs only once its name is bound.
        return evaluate(statement.body, evaluate([{ start: statement.start, end: statement.headerEnd }], holds));
      default:
        return evaluate([statement], holds) && statement.kind !== "Return" && statement.kind !== "Raise";
    }
  }

  return { passesThrough: runBlock(block, values.onEntry), reads, statements };
}

export function canEnd(block: ast.Block): boolean {
  return reachOf(block, [], { onEntry: true }).passesThrough;
}
