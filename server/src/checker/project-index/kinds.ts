/** What the index knows of plain Python. A library keeps its own kinds in its own folder. */
import { computedStoreOf } from "../../scopes/computed-stores";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { isNoneConstant } from "../declarations/call-syntax";
import { defineIndexKind } from "./entries";

/** The source of a pattern for an identifier. Every character outside ASCII is taken for a letter. */
export const WORD = String.raw`[\w\u0080-\uffff]+`;

const WORDS = new RegExp(WORD, "g");

/** Skims for the words in what the pattern's groups capture. Its repeats should be bounded, as a line may be very long. */
export function wordsCapturedBy(pattern: string): (text: string) => string[] {
  const expression = new RegExp(pattern, "gm");
  return (text) => {
    let captured = "";
    expression.lastIndex = 0;
    for (let match = expression.exec(text); match; match = expression.exec(text)) {
      for (let group = 1; group < match.length; group++) if (match[group]) captured += `${match[group]} `;
    }
    return captured.match(WORDS) ?? [];
  };
}

/** The `c` of `c`, `a.b.c` or `a.c[T]`. */
export function lastNameOf(node: ast.Expression): string | undefined {
  if (node.kind === "Subscript") return lastNameOf(node.value);
  return node.kind === "Name" ? node.text : node.kind === "Attribute" ? node.name.text : undefined;
}

/** Class statements, by the last name of each base. */
export const BASES = defineIndexKind<ast.ClassDef>({
  name: "bases",
  skim: wordsCapturedBy(String.raw`\bclass\s+${WORD}\s*([([][^]{0,2000}?)\)\s*:`),
  read(node, add) {
    if (node.kind !== "ClassDef") return;
    for (const { name, value } of node.args) {
      const key = name ? undefined : lastNameOf(value);
      if (key) add(key, node);
    }
  },
});

/** The new name in `from m import name as other` and in `other = name`, by the old one, if that looks like a class's. */
export const ALIASES = defineIndexKind<ast.Identifier | ast.Name>({
  name: "aliases",
  skim: wordsCapturedBy(String.raw`\b(${WORD}) +as |^ *${WORD} *= *(?:${WORD}\.)*(_*[A-Z]\w*) *(?:$|[#[])`),
  read(node, add) {
    if (node.kind === "ImportedName" && node.alias) add(node.name.text, node.alias);
    if (node.kind !== "Assign") return;
    const key = lastNameOf(node.value);
    for (const target of node.targets) if (key && target.kind === "Name") add(key, target);
  },
});

/** The target of `value.name = …`, and the call `setattr(value, "name", …)`, by the name. `self` is left to its class. */
export const STORES = defineIndexKind<ast.Attribute | ast.Call>({
  name: "stores",
  skim: wordsCapturedBy(
    [
      String.raw`(?<!\bself)\.(${WORD})(?= *=(?!=)|[:,)\]][^=\n(]{0,200} = )`,
      String.raw`\b(?:as|for) +(?:${WORD}\.)+(${WORD})`,
      String.raw`setattr(?:__)?\([^,]{1,200},\s*["'](${WORD})`,
    ].join("|"),
  ),
  read(node, add) {
    const addTarget = (target: ast.Expression | undefined): void => {
      if (target?.kind === "Tuple" || target?.kind === "List") target.elements.forEach(addTarget);
      else if (target?.kind === "Attribute" && !(target.value.kind === "Name" && target.value.text === "self"))
        add(target.name.text, target);
    };
    if (node.kind === "Assign") node.targets.forEach(addTarget);
    else if (node.kind === "AnnotatedAssign" || node.kind === "For") addTarget(node.target);
    else if (node.kind === "With") for (const { target } of node.items) addTarget(target);
    else if (node.kind === "Call" && ["setattr", "__setattr__"].includes(lastNameOf(node.callee) ?? "")) {
      const name = node.args[1]?.value;
      if (name?.kind === "String" && node.args.length === 3) add(name.value, node);
    }
  },
});

/** Calls, by the last name of the callee. */
export const CALLS = defineIndexKind<ast.Call>({
  name: "calls",
  skim: wordsCapturedBy(String.raw`(?<![\w\u0080-\uffff]|\bdef )(${WORD})\(`),
  read(node, add) {
    if (node.kind !== "Call") return;
    const key = lastNameOf(node.callee);
    if (key) add(key, node);
  },
});

/** Arguments, by their keyword. */
export const KEYWORDS = defineIndexKind<ast.Identifier>({
  name: "keywords",
  skim: wordsCapturedBy(String.raw`(?:[(,]|^)\s{0,200}(${WORD})=(?!=)|[(,]\s*(${WORD}) +=(?!=)`),
  read(node, add) {
    if (node.kind === "Argument" && node.name) add(node.name.text, node.name);
  },
});

const LOOK_UPS = ["getattr", "hasattr"];

/** `value.name` wherever it is not just assigned, and the name that `getattr` or `hasattr` is given. */
export const READS = defineIndexKind<ast.Node>({
  name: "reads",
  skim: wordsCapturedBy(String.raw`\.(${WORD})(?!\w| *=[^=])|(?:get|has)attr\([^,]{1,200},\s*["'](${WORD})`),
  read(node, add) {
    if (node.kind === "Call" && LOOK_UPS.includes(lastNameOf(node.callee) ?? "")) {
      const name = node.args[1]?.value;
      if (name?.kind === "String") add(name.value, name);
    }
    const targets: readonly ast.Node[] = node.kind === "Assign" ? node.targets : [];
    forEachChild(node, (child) => {
      if (child.kind === "Attribute" && !targets.includes(child)) add(child.name.text, child);
    });
  },
});

/** Names and attributes whose truth is tested, or that are compared with `None`. */
export const TESTS = defineIndexKind<ast.Name | ast.Attribute>({
  name: "tests",
  skim: (text) => text.match(WORDS) ?? [],
  read(node, add) {
    for (const tested of testedBy(node)) {
      if (tested.kind === "Name") add(tested.text, tested);
      else if (tested.kind === "Attribute") add(tested.name.text, tested);
    }
  },
});

function testedBy(node: ast.Node): readonly ast.Expression[] {
  switch (node.kind) {
    case "IfBranch":
    case "While":
    case "Conditional":
    case "Assert":
      return node.test.kind === "Logical" ? node.test.operands : [node.test];
    case "Unary":
      return node.operator === "not" ? [node.operand] : [];
    case "Logical":
      return node.operands.slice(0, -1);
    case "Comparison":
      return isNoneConstant(node.links[0].right) ? [node.left] : [];
    default:
      return [];
  }
}

/** Statements that store by a computed name, by the variable that they store on, and all of them under the empty key. */
export const COMPUTED_STORES = defineIndexKind<ast.Statement>({
  name: "computed stores",
  skim(text) {
    const receivers = skimComputedStores(text).filter((name) => name !== "self");
    return receivers.length > 0 ? ["", ...receivers] : [];
  },
  read(node, add) {
    const store = node.kind === "ExpressionStatement" || node.kind === "Assign" ? computedStoreOf(node) : undefined;
    if (!store || store.receiver.text === "self") return;
    for (const key of ["", store.receiver.text]) add(key, store.statement);
  },
});

const skimComputedStores = wordsCapturedBy(
  String.raw`(?:setattr|__setattr__|vars)\(\s*(${WORD})|\b(globals)\(\)|\b(${WORD})\.__dict__`,
);

/** The `name` or `x.name` of `x.name.more`, `x.name[key]`, `x.name()` and `for item in x.name`, by the name. */
export const DEREFERENCES = defineIndexKind<ast.Attribute | ast.Name>({
  name: "dereferences",
  skim: wordsCapturedBy(String.raw`\b(${WORD})(?=[.[(:])`),
  read(node, add) {
    const isAccess = node.kind === "Attribute" || node.kind === "Subscript";
    const value = isAccess
      ? node.value
      : node.kind === "Call"
        ? node.callee
        : node.kind === "For"
          ? node.iterable
          : undefined;
    if (value?.kind === "Attribute") add(value.name.text, value);
    else if (value?.kind === "Name") add(value.text, value);
  },
});
