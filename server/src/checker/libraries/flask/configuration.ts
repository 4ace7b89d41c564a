/** Applications write `app.config.get("KEY")` even for keys that they always set. */
import type * as ast from "../../../syntax/tree";
import { callType } from "../../calls/call";
import { isNoneConstant } from "../../declarations/call-syntax";
import { peek } from "../../expressions/infer";
import { configuredValue } from "../../leniency";
import { defineIndexKind, hasIndexEntry } from "../../project-index/entries";
import { lastNameOf, wordsCapturedBy } from "../../project-index/kinds";
import type { Library } from "../library";

function keyOf(node: ast.Expression | undefined): string | undefined {
  if (node?.kind === "Subscript") return node.index.kind === "String" ? node.index.value : undefined;
  return node?.kind === "String" ? node.value : node?.kind === "Name" ? node.text : undefined;
}

/** Where a name in capitals is given a value other than `None`: as a variable, an item, a keyword or a default. */
const SETTINGS = defineIndexKind<ast.Node>({
  name: "configuration keys",
  skim: wordsCapturedBy(String.raw`\b([A-Z][A-Z\d_]*)["'\]]{0,2} *[=:,]`),
  read(node, add) {
    const set = (key: string | undefined, value: ast.Expression | undefined): void => {
      if (key && /^[A-Z]/.test(key) && value && !isNoneConstant(value)) add(key, node);
    };
    if (node.kind === "Assign") for (const target of node.targets) set(keyOf(target), node.value);
    else if (node.kind === "AnnotatedAssign") set(keyOf(node.target), node.value);
    else if (node.kind === "Argument") set(node.name?.text, node.value);
    else if (node.kind === "Dict") for (const { key, value } of node.entries) set(keyOf(key), value);
    else if (node.kind === "Call" && lastNameOf(node.callee) === "setdefault")
      set(keyOf(node.args[0]?.value), node.args[1]?.value);
  },
});

export const FLASK_CONFIGURATION: Library = {
  call(body, node, callee, args, expected) {
    const key = node.args.length === 1 ? node.args[0]?.value : undefined;
    if (key?.kind !== "String" || node.callee.kind !== "Attribute" || node.callee.name.text !== "get") return undefined;
    const receiver = peek(body, node.callee.value);
    if (receiver.kind !== "instance" || receiver.cls.fullName !== "flask.config.Config") return undefined;
    return hasIndexEntry(body.checker, SETTINGS, key.value, body.scope)
      ? configuredValue(callType(body, callee, args, node, expected))
      : undefined;
  },
};
