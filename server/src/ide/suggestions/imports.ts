/** Imports of modules and of names that are not there. */
import { code } from "../../diagnostics/wording";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { ModuleType } from "../../types/type";
import { absoluteName } from "../editing/add-import";
import type { TextEdit } from "../editing/edits";
import { indentationAt, insertion, replacement, startsLine } from "../editing/layout";
import { importsOf, moduleNamesUnder } from "../imports/search";
import { COMMON_MODULES } from "../imports/standard";
import { memberOf, moduleMemberNames } from "../semantics/members";
import { locationOf, moduleType, resolveModule } from "../semantics/modules";
import { siteOf } from "../semantics/sites";
import { type Suggestion, type SuggestionContext, meaning } from "./suggestion";
import { lifetimeWords, RENAMED_MODULES } from "./module-history";
import { ranked } from "./rank";

export function moduleSuggestions(context: SuggestionContext, node: ast.ModuleName): Suggestion[] {
  const { checker, file, project } = context;
  const index = node.parts.findIndex((_, i) => !resolveModule(checker, file.scope, node, i + 1));
  const part = node.parts[index];
  const owner = siteOf(context, node)?.parent?.node;
  if (!part || !owner) return [];
  const words = node.parts.map(({ text }) => text);
  const isTopLevel = node.level === 0 && index === 0;
  const history = node.level === 0 ? lifetimeWords(project, words.slice(0, index + 1).join(".")) : undefined;
  if (history) return [{ words: history }];
  const isBound = owner.kind === "ImportedModule" && !owner.alias;
  const corrected = (name: string): Suggestion =>
    meaning(".".repeat(node.level) + words.with(index, name).join("."), () => [
      replacement(part, name),
      ...(isBound ? usesOf(context, words.slice(0, index + 1)).map((use) => replacement(use, name)) : []),
    ]);
  const renamed = isTopLevel ? RENAMED_MODULES.get(part.text) : undefined;
  if (renamed) return [{ ...corrected(renamed), words: `${code(part.text)} is Python 2's name for ${code(renamed)}` }];
  const wanted = owner.kind === "ImportFrom" ? owner.names.map(({ name }) => name.text) : membersRead(context, owner);
  const candidates = moduleNamesUnder(context, node.level, words.slice(0, index))
    .filter(
      (name) => (!isTopLevel || startsAlike(part.text, name)) && (!name.startsWith("_") || part.text.startsWith("_")),
    )
    .map((name) => ({ name, fits: () => offers(context, node.level, words.with(index, name), wanted) }));
  return ranked(part.text, candidates)
    .filter(({ isFit, slips }) => !isTopLevel || slips < 2 || isFit)
    .map(({ name }) => corrected(name));
}

/** The names that the file reads from the module that an `import` binds. */
function membersRead({ file }: SuggestionContext, imported: ast.Node): string[] {
  if (imported.kind !== "ImportedModule") return [];
  const bound = file.source.slice(imported.alias ?? imported.module).replace(/[^\p{ID_Continue}]+/gu, "\\.");
  const reads = file.source.text.matchAll(new RegExp(`(?<![\\w.])${bound}\\.(\\w+)`, "g"));
  return [...new Set([...reads].map(([, name = ""]) => name))];
}

/** A package that is merely not installed is often named after a module that is, as `ujson`, `lxml` and `httpx` are. */
function startsAlike(word: string, name: string): boolean {
  const [written, meant] = [word.toLowerCase(), name.toLowerCase()];
  const isExtension = written.startsWith(meant) && written.length > meant.length && !/(.)\1$|s$/.test(written);
  const isSwapped = written.startsWith(meant.charAt(1) + meant.charAt(0));
  return (isSwapped || written.startsWith(meant.charAt(0)) || meant.slice(1) === written) && !isExtension;
}

function offers(
  { checker, file }: SuggestionContext,
  level: number,
  parts: readonly string[],
  names: readonly string[],
): boolean | undefined {
  const location = checker.host.resolveImport(file, level, parts);
  if (!location) return false;
  return names.length === 0 ? undefined : names.some((name) => memberOf(checker, moduleType(checker, location), name));
}

/** The last word of each use of a dotted name. A word that is misspelt in its import is misspelt wherever it works. */
function usesOf({ file }: SuggestionContext, parts: readonly string[]): ast.Span[] {
  const dotted = parts.join(".");
  const uses: ast.Span[] = [];
  forEachNode(file.parsed.tree, (node) => {
    if (node.kind === "Name" && node.text === dotted) uses.push(node);
    else if (node.kind === "Attribute" && node.name.text === parts.at(-1) && file.source.slice(node) === dotted)
      uses.push(node.name);
  });
  return uses;
}

export function importedNameSuggestions(
  context: SuggestionContext,
  node: ast.ImportedName,
  module: ModuleType,
): Suggestion[] {
  const word = node.name.text;
  const candidates = moduleMemberNames(context.checker, locationOf(module))
    .filter((name) => !name.startsWith("_") || word.startsWith("_"))
    .map((name) => ({ name }));
  const spelt = ranked(word, candidates);
  const asSuggestion = ({ name }: { name: string }): Suggestion =>
    meaning(name, () =>
      [node.name, ...(node.alias ? [] : usesOf(context, [word]))].map((use) => replacement(use, name)),
    );
  return [
    ...spelt.filter(({ slips }) => slips < 2).map(asSuggestion),
    ...otherHomes(context, node),
    ...spelt.filter(({ slips }) => slips >= 2).map(asSuggestion),
  ];
}

/** The same name in a module of the same family, or in one of those that everyone uses. */
function otherHomes(context: SuggestionContext, node: ast.ImportedName): Suggestion[] {
  const { checker, file, workspace } = context;
  const statement = siteOf(context, node)?.parent?.node;
  if (statement?.kind !== "ImportFrom") return [];
  const word = node.name.text;
  const written = absoluteName(file, statement.module);
  const isKin = (module: string): boolean => module.split(".")[0] === written.split(".")[0];
  const backport =
    written === "typing" && offers(context, 0, ["typing_extensions"], [word]) ? ["typing_extensions"] : [];
  const homes = importsOf(workspace, context, word, "file").flatMap(({ module, alias }) =>
    module && !alias && module !== written ? [module] : [],
  );
  const isStandard = checker.host.standardModule(written) !== undefined;
  const home = [
    ...backport,
    ...homes.filter(isKin),
    ...homes.filter((module) => isStandard && COMMON_MODULES.includes(module)),
  ].find((module) => offers(context, 0, module.split("."), [word]));
  if (!home) return [];
  const canMove = statement.names.length === 1 || startsLine(file.source, statement.start);
  const edits = (): TextEdit[] => movedImport(context, statement, node, home);
  return [
    {
      words: `Did you mean to import it from ${code(home)}?`,
      correction: canMove ? { title: `Import ${code(word)} from ${code(home)}`, edits } : undefined,
    },
  ];
}

function movedImport(
  { file: { source } }: SuggestionContext,
  statement: ast.ImportFrom,
  node: ast.ImportedName,
  home: string,
): TextEdit[] {
  const index = statement.names.indexOf(node);
  const [previous, next] = [statement.names[index - 1], statement.names[index + 1]];
  const removed = next ? { start: node.start, end: next.start } : previous && { start: previous.end, end: node.end };
  if (!removed) return [replacement(statement.module, home)];
  const added = `${source.lineBreak}${indentationAt(source, statement.start)}from ${home} import ${source.slice(node)}`;
  return [replacement(removed, ""), insertion(source.lineEnd(source.lineOf(statement.end)), added)];
}
