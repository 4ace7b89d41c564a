/** What the project index knows of a Django project. */
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import type { Checker } from "../../engine/checker";
import { defineIndexKind, indexEntries, type IndexEntry, type IndexKind } from "../../project-index/entries";
import { lastNameOf, WORD, wordsCapturedBy } from "../../project-index/kinds";
import { metaOption } from "./classes";

/** The entries of the project's own files, though `near` be a library's. */
export function projectEntries<Found extends ast.Node>(
  checker: Checker,
  kind: IndexKind<Found>,
  key: string,
  near: Scope,
): IndexEntry<Found>[] {
  return indexEntries(checker, kind, key, near).filter(({ scope }) => checker.fileOf(scope).origin === "workspace");
}

/** A migration repeats the models' fields, but gives the running program nothing. */
function isMigration(text: string): boolean {
  return text.includes("(migrations.Migration)");
}

/** The key of every class that declares a relation. */
export const ANY_RELATION = "*";
/** The key of the classes whose relations have far ends that their own text does not name. */
export const UNNAMED_RELATION = "%";

const RELATION = /ForeignKey|OneToOne|ManyToMany|Relation\b|on_delete|related_(query_)?name/;
const COMPUTED_NAME = /default_related_name|related_(query_)?name\s*=\s*(?!["'][\w+]*["']\s*[,)])\S/;
const classNames = wordsCapturedBy(String.raw`\bclass\s+(${WORD})\s*\(`);
const relatedNames = wordsCapturedBy(String.raw`related_(?:query_)?name\s*=[\s(]*\w?["'](${WORD})`);

/** Class statements, by their name in lower case and by the names that their relations give to other models. */
export const MODELS = defineIndexKind<ast.ClassDef>({
  name: "django-models",
  skim(text) {
    if (isMigration(text)) return [];
    const names = classNames(text).map((name) => name.toLowerCase());
    const unnamed = COMPUTED_NAME.test(text) ? [UNNAMED_RELATION] : [];
    return RELATION.test(text) ? [...names, ...relatedNames(text), ...unnamed, ANY_RELATION] : names;
  },
  read(node, add) {
    if (node.kind !== "ClassDef" || node.args.length === 0) return;
    const relations = node.body.flatMap((statement) => {
      const value = statement.kind === "Assign" || statement.kind === "AnnotatedAssign" ? statement.value : undefined;
      return value?.kind === "Call" && looksLikeRelation(value) ? [value] : [];
    });
    const names = relations
      .flatMap(({ args }) => ["related_name", "related_query_name"].map((each) => keywordArgument(args, each) ?? []))
      .flat()
      .map((name) => (name.kind === "String" && !name.value.includes("%") ? name.value : UNNAMED_RELATION));
    const keys = new Set([node.name.text.toLowerCase(), ...names]);
    if (relations.length > 0) keys.add(ANY_RELATION);
    if (metaOption(node.body, "default_related_name")) keys.add(UNNAMED_RELATION);
    for (const key of keys) add(key, node);
  },
});

function looksLikeRelation({ callee, args }: ast.Call): boolean {
  return [lastNameOf(callee), ...args.map(({ name }) => name?.text)].some((word) => RELATION.test(word ?? ""));
}

const ANNOTATING = [
  "annotate",
  "alias",
  "values",
  "values_list",
  "extra",
  "raw",
  "add_to_class",
  "contribute_to_class",
];
const MAY_ANNOTATE = /\.(annotate|alias|values|values_list|extra|raw|add_to_class|contribute_to_class)\(|\bto_attr\b/;
const namedWords = wordsCapturedBy(String.raw`(${WORD})(?:\s*=(?!=)|["'])|\b[Aa][Ss]\s+["\x60]?(${WORD})`);

/** The names that queries and set-up code give to rows: `annotate(size=…)`, `to_attr="size"`, `add_to_class("size")`. */
export const ROW_NAMES = defineIndexKind<ast.Identifier | ast.StringLiteral>({
  name: "django-row-names",
  skim: (text) => (MAY_ANNOTATE.test(text) ? namedWords(text) : []),
  read(node, add) {
    if (node.kind === "Argument" && node.name?.text === "to_attr" && node.value.kind === "String")
      add(node.value.value, node.value);
    if (node.kind === "Module") addSpreadNames(node, add);
    if (!isAnnotating(node)) return;
    for (const { name } of node.args) if (name) add(name.text, name);
    const method = lastNameOf(node.callee);
    const text = positionalArguments(node.args)[method === "contribute_to_class" ? 1 : 0];
    if (text?.kind !== "String") return;
    if (method?.endsWith("_to_class")) add(text.value, text);
    if (method === "raw") for (const [, alias = ""] of text.value.matchAll(/\bas\s+["`]?(\w+)/gi)) add(alias, text);
  },
});

function isAnnotating(node: ast.Node): node is ast.Call {
  return node.kind === "Call" && node.callee.kind === "Attribute" && ANNOTATING.includes(node.callee.name.text);
}

/** In a file with `annotate(**columns)` or `extra(select=columns)`, any key of a dict may be such a name. */
function addSpreadNames(
  module: ast.ModuleNode,
  add: (key: string, found: ast.Identifier | ast.StringLiteral) => void,
): void {
  let isSpread = false;
  const keys: (ast.Node | undefined)[] = [];
  forEachNode(module, (node) => {
    if (isAnnotating(node)) isSpread ||= node.args.some(({ star, name }) => star === "**" || name?.text === "select");
    if (node.kind === "Dict") keys.push(...node.entries.map(({ key }) => key));
    if (node.kind === "Subscript") keys.push(node.index);
    if (node.kind === "Call" && lastNameOf(node.callee) === "dict") keys.push(...node.args.map(({ name }) => name));
  });
  for (const key of isSpread ? keys : []) {
    if (key?.kind === "String") add(key.value, key);
    if (key?.kind === "Identifier") add(key.text, key);
  }
}

/** The key of the calls that fill the settings under names that cannot be read. */
export const COMPUTED_SETTING = "*";

const SETTING = /^[A-Z][A-Z\d_]+$/;
const capitals = wordsCapturedBy(String.raw`\b([A-Z][A-Z\d_]+)(?:["']|\s*(?:\+?=|:))`);

/**
 * Where a name in capitals may become a setting: the statement or keyword that gives it a value, the dict entry that a
 * table of defaults has for it, or a call such as `getattr(settings, "NAME", None)` or `setdefault("NAME", …)`.
 */
export const SETTINGS = defineIndexKind<ast.Assign | ast.AnnotatedAssign | ast.Argument | ast.Call | ast.Dict>({
  name: "django-settings",
  skim: (text) => [...capitals(text), ...(text.includes("setattr(") ? [COMPUTED_SETTING] : [])],
  read(node, add) {
    const addNamed = (named: ast.Node | undefined, found: Parameters<typeof add>[1]): void => {
      const name =
        named?.kind === "String"
          ? named.value
          : named?.kind === "Name" || named?.kind === "Identifier"
            ? named.text
            : "";
      if (SETTING.test(name)) add(name, found);
    };
    if (node.kind === "Assign") {
      for (const target of node.targets) addNamed(target.kind === "Subscript" ? target.index : target, node);
    } else if (node.kind === "AnnotatedAssign") addNamed(node.target, node);
    else if (node.kind === "Argument") addNamed(node.name, node);
    else if (node.kind === "Dict")
      for (const { key } of node.entries) addNamed(key?.kind === "String" ? key : undefined, node);
    else if (node.kind === "Call") {
      const [first, second] = positionalArguments(node.args);
      const callee = lastNameOf(node.callee) ?? "";
      const isOnSettings = first && lastNameOf(first)?.endsWith("settings") && /^(get|has|set)attr$/.test(callee);
      if (callee === "setdefault" && first?.kind === "String") addNamed(first, node);
      else if (isOnSettings && second?.kind === "String") addNamed(second, node);
      else if (isOnSettings && callee === "setattr") add(COMPUTED_SETTING, node);
    }
  },
});

const ROUTING = ["path", "re_path", "url"];

/** The view in `path("…", view)`, by its last name, through the calls that wrap it. */
export const ROUTES = defineIndexKind<ast.Expression>({
  name: "django-routes",
  skim: (text) =>
    /\bdjango\.(conf\.)?urls\b/.test(text) && /\b(re_path|path|url)\(/.test(text)
      ? wordsCapturedBy(`(${WORD})`)(text)
      : [],
  read(node, add) {
    if (node.kind !== "Call" || !ROUTING.includes(lastNameOf(node.callee) ?? "")) return;
    let view = positionalArguments(node.args)[1] ?? keywordArgument(node.args, "view");
    while (view?.kind === "Call") view = positionalArguments(view.args)[0];
    const name = view && lastNameOf(view);
    if (view && name) add(name, view);
  },
});

/** The key of the statements that give a form a field, or a cleaned value, whose name is computed. */
export const COMPUTED_FIELD = "*";

const FORM_TABLES = ["fields", "base_fields", "cleaned_data"];

/** `form.fields["name"] = …` and `cleaned_data["name"] = …`, by the name. */
export const FORM_KEYS = defineIndexKind<ast.Assign | ast.Call>({
  name: "django-form-keys",
  skim: (text) => (/fields|cleaned_data/.test(text) ? [COMPUTED_FIELD, ...quotedWords(text)] : []),
  read(node, add) {
    if (node.kind === "Assign") {
      for (const target of node.targets) {
        const table = lastNameOf(target) ?? "";
        if (target.kind === "Subscript" && target.index.kind === "String") add(target.index.value, node);
        else if (
          target.kind !== "Name" &&
          FORM_TABLES.includes(table) &&
          (target.kind === "Subscript" || table === "fields")
        )
          add(COMPUTED_FIELD, node);
      }
    } else if (node.kind === "Call" && node.callee.kind === "Attribute") {
      const isAdding = ["update", "setdefault"].includes(node.callee.name.text);
      if (isAdding && FORM_TABLES.includes(lastNameOf(node.callee.value) ?? "")) add(COMPUTED_FIELD, node);
    }
  },
});

const quotedWords = wordsCapturedBy(String.raw`\[["'](${WORD})["']\]\s*=`);

/** Decorators that are not called, by their last name. */
export const DECORATORS = defineIndexKind<ast.Expression>({
  name: "decorators",
  skim: wordsCapturedBy(String.raw`^\s*@(?:${WORD}\.)*(${WORD})\s*$`),
  read(node, add) {
    for (const decorator of node.kind === "ClassDef" || node.kind === "FunctionDef" ? node.decorators : []) {
      const name = lastNameOf(decorator);
      if (name) add(name, decorator);
    }
  },
});
