/** Names for the variables that fixes introduce. */
import type * as ast from "../../syntax/tree";
import { withoutNone } from "../../types/union";
import { resolveName } from "../semantics/names";
import type { TracedSite } from "./site";

const KEYWORDS = new Set(
  (
    "and as assert async await break class continue def del elif else except finally for from global if import in is " +
    "lambda nonlocal not or pass raise return try while with yield"
  ).split(" "),
);

/** Verbs that say how a value is got, and not what it is. */
const GETTING =
  /^(get|find|fetch|load|read|lookup|look_up|parse|make|create|build|resolve|select|pop|compute|to|as|try)_/;

/** A name that says what the expression is, and hides nothing that the code around it can see. */
export function freshName(site: TracedSite, node: ast.Expression, taken: ReadonlySet<string> = new Set()): string {
  return firstFree(site, [...namesFor(site, node), ...(node.kind === "Call" ? ["result"] : []), "value"], taken);
}

export function firstFree(site: TracedSite, wishes: readonly string[], taken: ReadonlySet<string> = new Set()): string {
  const isWord = (name: string): boolean => /^[a-z][a-z\d_]*$/.test(name) && !KEYWORDS.has(name);
  const isFree = (name: string): boolean => !taken.has(name) && !resolveName(site.analysis.checker, site.scope, name);
  const words = wishes.filter(isWord);
  let name = words.find(isFree);
  for (let number = 2; name === undefined; number++) name = [`${words[0] ?? "value"}${number}`].find(isFree);
  return name;
}

function namesFor(site: TracedSite, node: ast.Expression): string[] {
  const type = site.trace.types.get(node);
  const value = type && withoutNone(type);
  const isTelling =
    value?.kind === "instance" && value.cls.fullName.includes(".") && !value.cls.known.startsWith("typing");
  const byClass = isTelling ? [snakeCase(value.cls.name)] : [];
  const [parent, call] = site.ancestors;
  const parameter =
    node === site.node && parent?.kind === "Argument" && call?.kind === "Call"
      ? site.trace.calls.get(call)?.parameters.get(parent)
      : undefined;
  const byParameter = parameter && parameter.name.length > 2 && parameter.mode === "standard" ? [parameter.name] : [];
  const method = node.kind === "Call" && node.callee.kind === "Attribute" ? snakeCase(node.callee.name.text) : "get";
  const byMethod = GETTING.test(`${method}_`) || method.startsWith("get") ? [] : [method];
  return [...namesFromText(node), ...byClass, ...byParameter, ...byMethod];
}

export function namesFromText(node: ast.Expression): string[] {
  switch (node.kind) {
    case "Await":
      return namesFromText(node.value);
    case "Attribute":
      return [snakeCase(node.name.text)];
    case "Subscript":
      return node.index.kind === "String" ? [snakeCase(node.index.value)] : itemNamesFor(node.value);
    case "Name":
      return [snakeCase(node.text)];
    case "Call": {
      const [callee = ""] = namesFromText(node.callee);
      const key = node.args[callee === "getattr" ? 1 : 0]?.value;
      if (/^(get|pop|getenv|getattr|group|which)$/.test(callee) && key?.kind === "String")
        return [snakeCase(key.value)];
      return GETTING.test(callee) ? [callee.replace(GETTING, "").replace(/_(by|for|from|or)_.*/, "")] : [];
    }
    default:
      return [];
  }
}

/** `row` for an item of `rows`. */
export function itemNamesFor(collection: ast.Expression): string[] {
  const plurals = namesFromText(collection).filter((name) => /[^sui]s$/.test(name));
  return [...plurals.map((name) => name.replace(/ies$/, "y").replace(/(?<=ch|sh|x|ss)es$|s$/, "")), "item"];
}

export function snakeCase(text: string): string {
  return text
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3_$2$4")
    .replace(/[- .]/g, "_")
    .replace(/^_+|_+$/g, "")
    .toLowerCase();
}
