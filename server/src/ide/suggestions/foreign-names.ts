/** Names that people bring from other languages, and from Python 2. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { replacement } from "../editing/layout";
import { importEdits, standardName, writerAt } from "../editing/name-text";
import type { Site } from "../semantics/sites";
import { callOn, type Suggestion, type SuggestionContext, meaning, replacing } from "./suggestion";
import { receiverIn } from "./receiver";

/** Each Python word, with the words that are written for it. */
function byForeignWord(table: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(table).flatMap(([meant, words]) => words.split(" ").map((word) => [word, meant])));
}

const ANYWHERE = byForeignWord({
  None: "null nil NULL Null nullptr undefined",
  str: "unicode basestring",
  Exception: "StandardError",
  "math.nan": "NaN",
  "math.inf": "Infinity",
});

const WHEN_CALLED = byForeignWord({
  print: "println printf puts echo",
  len: "length size strlen",
  range: "xrange",
  input: "raw_input",
  chr: "unichr",
  int: "long parseInt atoi",
  float: "parseFloat Number atof",
  str: "String",
  bool: "Boolean",
  type: "typeof",
  isinstance: "instanceof",
  Exception: "Error",
});

const AS_TYPES = byForeignWord({
  str: "string String char",
  int: "integer Integer long",
  float: "double Double number",
  bool: "boolean Boolean",
  None: "void Void",
  list: "array Array ArrayList Vec",
  dict: "Map HashMap Record Dictionary dictionary",
  object: "unknown",
  "collections.abc.Callable": "function Function",
});

/** What `console.log` and its kin start with. */
const PRINTERS = /^(console\.(log|info|warn|error|debug)|System\.out\.print(ln)?|Console\.Write(Line)?|fmt\.Println)$/;

export function foreignNameSuggestions(context: SuggestionContext, site: Site, node: ast.Name): Suggestion[] {
  let chain = site;
  while (chain.parent?.node.kind === "Attribute") chain = chain.parent;
  if (PRINTERS.test(context.file.source.slice(chain.node))) return [replacing(chain.node, "print")];
  const receiver = node.text === "this" || node.text === "self" ? receiverIn(context, site.scope) : undefined;
  if (receiver)
    return lookupName(site.scope, receiver.name)?.scope.kind === "function" ? [replacing(node, receiver.name)] : [];
  const isRaised = site.parent?.node.kind === "Raise" || site.parent?.node.kind === "ExceptHandler";
  const particular = site.isType ? AS_TYPES : callOn(site) || isRaised ? WHEN_CALLED : undefined;
  const meant = particular?.get(node.text) ?? ANYWHERE.get(node.text);
  return meant ? standardWord(context, site, meant) : [];
}

/** Replaces the site's node by a built-in, or by a dotted name of the standard library, which it imports. */
export function standardWord(context: SuggestionContext, { node, scope }: Site, fullName: string): Suggestion[] {
  const dot = fullName.lastIndexOf(".");
  if (dot < 0) return [replacing(node, fullName)];
  const module = fullName.slice(0, dot);
  const writer = writerAt(context, scope, node.start);
  // Before 3.9, the abstract classes of `collections.abc` cannot be subscripted.
  const home = module === "collections.abc" && context.project.target.version < 309 ? "typing" : module;
  const text = standardName(writer, home, fullName.slice(dot + 1));
  return text ? [meaning(text, () => [...importEdits(writer), replacement(node, text)])] : [];
}
