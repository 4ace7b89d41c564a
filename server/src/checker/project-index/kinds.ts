/** What the index knows of plain Python. A library keeps its own kinds in its own folder. */
import type * as ast from "../../syntax/tree";
import type { IndexKind } from "./entries";

/** The source of a pattern for an identifier. Every character outside ASCII is taken for a letter. */
export const WORD = String.raw`[\w\u0080-\uffff]+`;

const WORDS = new RegExp(WORD, "g");

/** Skims for the words in what the pattern's groups capture. Its repeats should be bounded, as a line may be very long. */
export function wordsCapturedBy(pattern: string): (text: string) => string[] {
  const expression = new RegExp(pattern, "gm");
  return (text) => [...text.matchAll(expression)].flatMap((match) => match.slice(1).join(" ").match(WORDS) ?? []);
}

/** The `c` of `c`, `a.b.c` or `a.c[T]`. */
export function lastNameOf(node: ast.Expression): string | undefined {
  if (node.kind === "Subscript") return lastNameOf(node.value);
  return node.kind === "Name" ? node.text : node.kind === "Attribute" ? node.name.text : undefined;
}

/** Class statements, by the last name of each base. */
export const BASES: IndexKind<ast.ClassDef> = {
  name: "bases",
  skim: wordsCapturedBy(String.raw`\bclass\s+${WORD}\s*([([][^]{0,2000}?)\)\s*:`),
  read(node, add) {
    if (node.kind !== "ClassDef") return;
    for (const { name, value } of node.args) {
      const key = name ? undefined : lastNameOf(value);
      if (key) add(key, node);
    }
  },
};

/** The new name in `from m import name as other` and in `other = name`, by the old one, if that looks like a class's. */
export const ALIASES: IndexKind<ast.Identifier | ast.Name> = {
  name: "aliases",
  skim: wordsCapturedBy(String.raw`\b(${WORD}) +as |^ *${WORD} *= *(?:${WORD}\.)*(_*[A-Z]\w*) *(?:$|[#[])`),
  read(node, add) {
    if (node.kind === "ImportedName" && node.alias) add(node.name.text, node.alias);
    if (node.kind !== "Assign") return;
    const key = lastNameOf(node.value);
    for (const target of node.targets) if (key && target.kind === "Name") add(key, target);
  },
};

/** The target of `value.name = …`, and the call `setattr(value, "name", …)`, by the name. `self` is left to its class. */
export const STORES: IndexKind<ast.Attribute | ast.Call> = {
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
};

/** Calls, by the last name of the callee. */
export const CALLS: IndexKind<ast.Call> = {
  name: "calls",
  skim: wordsCapturedBy(String.raw`(?<![\w\u0080-\uffff]|\bdef )(${WORD})\(`),
  read(node, add) {
    if (node.kind !== "Call") return;
    const key = lastNameOf(node.callee);
    if (key) add(key, node);
  },
};
