/**
 * A body's steps, and which places each can teach the flow about. This knows no form of narrowing: a test may tell
 * something of every place that it mentions, and a call of every place that it is handed.
 *
 * A key is a name (`x`), its first attribute (`x.a`), its items (`x[`), or whatever lies under it (`x.*`).
 */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachChild, forEachNode } from "../../syntax/walk";
import { defineBlockTable } from "../engine/block-tables";

/** A simple statement, a test, or the header of a compound statement. */
export interface Step {
  readonly node: ast.Node;
  readonly inputs: readonly ast.Node[];
  /** The keys that it writes or tests. */
  readonly keys: string[];
  /** The innermost statement that chooses whether it runs, or that it is a test of. */
  readonly fork: Fork | undefined;
  /** The outermost loop around it, which may run it before steps that are written earlier. */
  readonly loop: ast.Node | undefined;
  /** It decides whether the end of the body is reached. */
  readonly isTrailing: boolean;
}

/** A statement whose branches meet again. A later test of one place that they changed may tell of the others. */
export interface Fork {
  readonly node: ast.Statement;
  readonly outer: Fork | undefined;
  readonly tests: Step[];
  /** Where its steps start and end in the body's list. */
  readonly from: number;
  to: number;
  /** It holds a `break` or `continue` of a loop around it. */
  hasJump: boolean;
}

export interface BodySteps {
  readonly steps: readonly Step[];
  readonly forks: ReadonlyMap<ast.Node, Fork>;
  /** By key, the steps that write or test it, or that keep a value made from it for a later test. */
  readonly affecting: ReadonlyMap<string, readonly Step[]>;
  /** By key, the steps that hand it to a call. */
  readonly handing: ReadonlyMap<string, readonly Step[]>;
  /** By key, the last test of it, or the loop around that test. It is no offset, since an edit above it moves it. */
  readonly testedUntil: ReadonlyMap<string, ast.Node>;
}

export const stepsOf = defineBlockTable((block, scope): BodySteps => new StepList(scope, block));

export function keyUnder(name: string): string {
  return `${name}.*`;
}

/** The name that a place starts at, and its key. */
export function keysOfPlace(node: ast.Node): [string, string] | undefined {
  if (node.kind === "Name") return [node.text, node.text];
  if (node.kind !== "Attribute" && node.kind !== "Subscript") return undefined;
  if (node.value.kind !== "Name") return keysOfPlace(node.value);
  return [node.value.text, node.kind === "Attribute" ? `${node.value.text}.${node.name.text}` : `${node.value.text}[`];
}

/** Calls `visit` for each place that the expression reads. */
export function forEachPlace(node: ast.Node, visit: (name: string, key: string) => void): void {
  if (node.kind === "Name") return visit(node.text, node.text);
  if ((node.kind === "Attribute" || node.kind === "Subscript") && node.value.kind === "Name") {
    const { text } = node.value;
    visit(text, node.kind === "Attribute" ? `${text}.${node.name.text}` : `${text}[`);
    if (node.kind === "Subscript") forEachPlace(node.index, visit);
  } else if (node.kind !== "String") forEachChild(node, (child) => forEachPlace(child, visit));
}

/** Calls `visit` for each call that evaluating the node makes, inner ones first. A lambda's body runs later. */
export function forEachCall(node: ast.Node, visit: (call: ast.Call) => void): void {
  if (node.kind === "Name" || node.kind === "String" || node.kind === "Lambda") return;
  forEachChild(node, (child) => forEachCall(child, visit));
  if (node.kind === "Call") visit(node);
}

interface Position {
  readonly fork: Fork | undefined;
  readonly loop: ast.Node | undefined;
}

class StepList implements BodySteps {
  readonly steps: Step[] = [];
  readonly forks = new Map<ast.Node, Fork>();
  readonly affecting = new Map<string, Step[]>();
  readonly handing = new Map<string, Step[]>();
  readonly testedUntil = new Map<string, ast.Node>();
  /** The name of a method's first parameter, which has only one arm for a test to rule out. */
  private readonly receiver: string | undefined;
  private readonly hasWalrus: boolean;

  constructor({ node, parent, module }: Scope, block: ast.Block) {
    this.receiver = node.kind === "FunctionDef" && parent?.kind === "class" ? node.parameters[0]?.name.text : undefined;
    this.hasWalrus = module.node.hasWalrus;
    this.addBlock(block, { fork: undefined, loop: undefined }, block.at(-1));
    for (const step of this.steps) {
      const isTestedLater = (key: string): boolean => (this.testedUntil.get(key)?.end ?? 0) > step.node.start;
      if (step.node.kind === "Assign" && step.keys.some(isTestedLater))
        forEachPlace(step.node.value, (name, key) => {
          for (const each of this.keysTestedWith(name, key)) list(this.affecting, each, step);
        });
    }
  }

  /** `trailing` is the statement after which the body ends, if the block has it. */
  private addBlock(block: ast.Block, at: Position, trailing?: ast.Statement): void {
    for (const statement of block) this.addStatement(statement, at, statement === trailing);
  }

  private addStatement(node: ast.Statement, at: Position, isTrailing: boolean): void {
    switch (node.kind) {
      case "Assign": {
        const step = this.add(node, [node.value, ...node.targets.filter(({ kind }) => kind === "Subscript")], at);
        return node.targets.forEach((target) => this.writes(step, target));
      }
      case "AnnotatedAssign":
        return this.writes(this.add(node, [node.value], at), node.target);
      case "AugmentedAssign":
        return this.writes(this.add(node, [node.target, node.value], at), node.target);
      case "Delete": {
        const step = this.add(node, [], at);
        return node.targets.forEach((target) => this.writes(step, target));
      }
      case "Assert":
        return this.tests(this.add(node.test, [node.test], at), node.test);
      case "ExpressionStatement":
      case "Return":
        return void this.add(node, [node.value], at);
      case "Break":
      case "Continue":
        for (let { fork } = at; fork && fork.node.kind !== "For" && fork.node.kind !== "While"; fork = fork.outer)
          fork.hasJump = true;
        return;
      case "FunctionDef":
      case "ClassDef":
      case "TypeAlias":
        return this.affects(this.add(node, [], at), node.name.text);
      case "Import":
      case "ImportFrom": {
        const step = this.add(node, [], at);
        const names =
          node.kind === "Import"
            ? node.modules.map(({ alias, module }) => alias ?? module.parts[0])
            : node.names.map(({ alias, name }) => alias ?? name);
        return names.forEach((name) => this.affects(step, name?.text ?? ""));
      }
      case "If":
      case "While":
      case "For":
      case "With":
      case "Try":
      case "Match": {
        const fork: Fork = { node, outer: at.fork, tests: [], from: this.steps.length, to: 0, hasJump: false };
        this.forks.set(node, fork);
        this.addBranches(node, fork, at.loop, isTrailing);
        fork.to = this.steps.length;
        return;
      }
      default:
    }
  }

  private addBranches(
    node: ast.If | ast.While | ast.For | ast.With | ast.Try | ast.Match,
    fork: Fork,
    loop: ast.Node | undefined,
    isTrailing: boolean,
  ): void {
    const at = { fork, loop };
    const inLoop = { fork, loop: loop ?? node };
    const addBranch = (block: ast.Block): void => this.addBlock(block, at, isTrailing ? block.at(-1) : undefined);
    const addHeader = (header: ast.Node, inputs: readonly (ast.Node | undefined)[], position = at): Step => {
      const step = this.add(header, inputs, position, isTrailing && (node.kind === "If" || node.kind === "Match"));
      fork.tests.push(step);
      return step;
    };
    switch (node.kind) {
      case "If":
        for (const { test, body } of node.branches) {
          this.tests(addHeader(test, [test]), test);
          addBranch(body);
        }
        return addBranch(node.orElse);
      case "While":
      case "For":
        if (node.kind === "For") this.writes(addHeader(node, [node.iterable], inLoop), node.target);
        else this.tests(addHeader(node.test, [node.test], inLoop), node.test);
        this.addBlock(node.body, inLoop);
        return addBranch(node.orElse);
      case "With": {
        const step = addHeader(
          node,
          node.items.map(({ manager }) => manager),
        );
        for (const { target } of node.items) this.writes(step, target);
        return addBranch(node.body);
      }
      case "Try":
        addBranch(node.body);
        for (const handler of node.handlers) {
          this.writes(this.add(handler, [handler.caught], at), handler.target);
          addBranch(handler.body);
        }
        addBranch(node.orElse);
        return this.addBlock(node.finalBody, at);
      case "Match": {
        const step = addHeader(node, [node.subject, ...node.cases.map(({ guard }) => guard)]);
        this.tests(step, node.subject);
        for (const { pattern, guard, body } of node.cases) {
          this.writes(step, pattern);
          if (guard) this.tests(step, guard);
          addBranch(body);
        }
      }
    }
  }

  private add(node: ast.Node, parts: readonly (ast.Node | undefined)[], at: Position, isTrailing = false): Step {
    const inputs = parts.filter((part) => part !== undefined);
    const step: Step = { node, inputs, keys: [], fork: at.fork, loop: at.loop, isTrailing };
    this.steps.push(step);
    for (const input of inputs) {
      if (this.hasWalrus)
        forEachNode(input, (inner) => inner.kind === "Walrus" && this.affects(step, inner.target.text));
      forEachCall(input, (call) => this.hands(step, call));
    }
    return step;
  }

  /** A call may change what lies under its receiver and arguments. As a statement, it may also vouch for them. */
  private hands(step: Step, call: ast.Call): void {
    const isStatement = step.node.kind === "ExpressionStatement";
    for (const { value } of call.args) {
      if (isStatement) forEachPlace(value, (_, key) => list(this.handing, key, step));
      if (value.kind === "Name") list(this.handing, keyUnder(value.text), step);
    }
    const receiver = call.callee.kind === "Attribute" ? call.callee.value : undefined;
    const [name, key] = (receiver && keysOfPlace(receiver)) ?? [];
    if (name && key) list(this.handing, key === name ? keyUnder(name) : key, step);
    else if (receiver?.kind === "Call" && this.receiver) list(this.handing, keyUnder(this.receiver), step);
  }

  private affects(step: Step, key: string): void {
    if (list(this.affecting, key, step)) step.keys.push(key);
  }

  private writes(step: Step, target: ast.Node | undefined): void {
    const keys = target && keysOfPlace(target);
    if (keys) this.affects(step, keys[1]);
    else if (target && target.kind !== "ValuePattern") forEachChild(target, (child) => this.writes(step, child));
  }

  private tests(step: Step, test: ast.Node): void {
    forEachPlace(test, (name, key) => {
      for (const each of this.keysTestedWith(name, key)) {
        this.affects(step, each);
        this.testedUntil.set(each, step.loop ?? test);
      }
    });
  }

  /** A test of a member may tell the arms of its owner apart, and may run code that tests the other members. */
  private keysTestedWith(name: string, key: string): string[] {
    return key === name ? [key] : [key, name === this.receiver ? keyUnder(name) : name];
  }
}

/** Says whether the step was new to the list. */
function list(table: Map<string, Step[]>, key: string, step: Step): boolean {
  const steps = table.get(key);
  if (steps?.at(-1) === step) return false;
  if (steps) steps.push(step);
  else table.set(key, [step]);
  return true;
}
