/** Context managers that let the code after their block run although the block has raised, whatever their types say. */
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { knownCallee } from "../calls/special-calls";
import { sourceOf } from "../effects/effects";
import { spellingOf } from "../effects/events";
import type { Body } from "../engine/body";
import { defineQuery } from "../engine/queries";
import { statementsOf } from "../engine/reads";
import { peek } from "../expressions/infer";
import { soundsLikeExit } from "./call-keys";

const SWALLOWS = defineQuery(
  (checker, binding: FunctionBinding) => statementsOf(checker, binding).some(catchesAtYield),
  () => false,
);

export function callsSwallowingManager(body: Body, manager: ast.Expression): boolean {
  const { checker } = body;
  const isNamed =
    manager.kind === "Call" && spellingOf(manager.callee.kind === "Attribute" ? manager.callee.value : manager.callee);
  const callee = isNamed ? peek(body, manager.callee) : undefined;
  if (!callee) return false;
  const binding = sourceOf(checker, callee);
  if (!binding) return knownCallee(callee) === "unittest.case.TestCase.subTest";
  return binding.node.isGenerator && checker.ask(SWALLOWS, binding.scope, binding);
}

/** Whether a generator's `yield` stands in a `try` with a handler that lets it go on. */
function catchesAtYield(statement: ast.Statement): boolean {
  if (statement.kind !== "Try") return false;
  const has = (block: ast.Block, isWanted: (node: ast.Node) => boolean): boolean => {
    let isFound = false;
    for (const each of block) forEachNode(each, (node) => (isFound ||= isWanted(node)));
    return isFound;
  };
  const mayLeave = (node: ast.Node): boolean =>
    node.kind === "Raise" || (node.kind === "Call" && soundsLikeExit(node.callee));
  return (
    has(statement.body, ({ kind }) => kind === "Yield") && statement.handlers.some(({ body }) => !has(body, mayLeave))
  );
}
