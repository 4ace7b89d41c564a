/** Rewrites one file's imports, dotted names and strings for modules that get other names. */
import { code } from "../../../diagnostics/wording";
import { lookupName } from "../../../scopes/lookup";
import type { NameSymbol } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { absoluteName } from "../../editing/add-import";
import type { TextEdit } from "../../editing/edits";
import { replacement } from "../../editing/layout";
import { moduleMember, resolveModule } from "../../semantics/modules";
import { meaningOf, meaningOfSymbol, resolveName } from "../../semantics/names";
import { isPatchedPath, referentsOfPath } from "../../semantics/referents/patch-targets";
import { lastNameOf, rootSite, type Site, sitesWithin } from "../../semantics/sites";
import type { View } from "../../semantics/view";
import { dottedName, importAfter, importerName, reimport, spellModule } from "../imports/import-edits";
import { mentionsOf } from "../mentions";
import { refuse } from "../refactoring";

/** Dotted and absolute. What lies under a package goes with it. */
export interface ModuleRename {
  readonly from: string;
  readonly to: string;
}

interface Follower extends View {
  readonly renames: readonly ModuleRename[];
  /** The file's own name afterwards, with `__init__` spelt out. */
  readonly importer: string;
}

export function followModules(view: View, renames: readonly ModuleRename[], importer: string): TextEdit[] {
  const follower = { ...view, renames, importer };
  const edits = sitesWithin(view.file, rootSite(view.file)).flatMap((site) => {
    const { node } = site;
    if (node.kind === "Import") return followImport(follower, site, node);
    if (node.kind === "ImportFrom") return followImportFrom(follower, site, node);
    if (node.kind === "String") return [...followString(follower, site, node), ...followCommand(follower, node)];
    if (node.kind === "FormattedString") return followCommand(follower, node);
    return node.kind === "Name" || node.kind === "Attribute" ? followUse(follower, site, node) : [];
  });
  const changing = edits.filter(({ span, newText }) => view.file.source.slice(span) !== newText);
  return [...new Map(changing.map((edit) => [JSON.stringify(edit), edit])).values()];
}

const isUnder = (name: string, outer: string): boolean => `${name}.`.startsWith(`${outer}.`);
const parentOf = (name: string): string => name.split(".").slice(0, -1).join(".");
const leafOf = (name: string): string => name.split(".").at(-1) ?? name;
const topOf = (name: string): string => name.split(".")[0] ?? name;

function renamed({ renames }: Follower, name: string): string {
  const rename = renames.find(({ from }) => isUnder(name, from));
  return rename ? rename.to + name.slice(rename.from.length) : name;
}

/** A script imports its neighbour by less than its full name, and goes on doing so while they stay neighbours. */
function asImported(follower: Follower, written: string, fullName: string, next = renamed(follower, fullName)): string {
  const folder = fullName.slice(0, fullName.length - written.length);
  const isStillNear = fullName.endsWith(written) && next.startsWith(folder) && follower.importer.startsWith(folder);
  return isStillNear ? next.slice(folder.length) : next;
}

function nameAfter(follower: Follower, site: Site, module: ast.ModuleName): string {
  const written = absoluteName(follower.file, module);
  const location = resolveModule(follower.checker, site.scope, module);
  if (location?.load() && location.load()?.origin !== "workspace") return written;
  return location ? asImported(follower, written, location.name) : written;
}

function followImport(follower: Follower, site: Site, statement: ast.Import): TextEdit[] {
  return statement.modules.flatMap(({ module, alias }) => {
    const [old, next] = [dottedName(module), nameAfter(follower, site, module)];
    const edit = replacement(module, next);
    const symbol = lookupName(site.scope, topOf(old));
    if (alias || !symbol || topOf(next) === topOf(old)) return edit;
    // A script that leaves its neighbour behind keeps the short name for it.
    if (next.endsWith(`.${old}`) && !old.includes(".") && !follower.renames.some(({ to }) => to === next))
      return replacement(module, `${next} as ${old}`);
    // `import a.b` also binds `a`, which the file may use for more than `a.b`.
    const isStillBound = symbol.bindings.some(
      (each) => each.kind === "import" && topOf(nameAfter(follower, site, each.node.module)) === symbol.name,
    );
    const isStillUsed = mentionsOf(follower, symbol).some(
      (each) => each.isRead && !leadsToRenamed(follower, each.site),
    );
    return isStillUsed && !isStillBound ? [edit, importAfter(follower.file, statement, `import ${symbol.name}`)] : edit;
  });
}

function leadsToRenamed(follower: Follower, site: Site): boolean {
  const { node, parent } = site;
  if (node.kind !== "Name" && node.kind !== "Attribute") return false;
  return renameAt(follower, site, node) !== undefined || (parent !== undefined && leadsToRenamed(follower, parent));
}

function followImportFrom(follower: Follower, site: Site, statement: ast.ImportFrom): TextEdit[] {
  const { checker, file, importer, renames } = follower;
  const { module, names } = statement;
  const location = resolveModule(checker, site.scope, module);
  const home = nameAfter(follower, site, module);
  const importOf = (name: string, alias: string): string =>
    parentOf(name)
      ? `from ${spellModule(importer, parentOf(name), module)} import ${leafOf(name)}${alias}`
      : `import ${name}${alias}`;

  const edits: TextEdit[] = [];
  const leaving = new Map<ast.ImportedName, string>();
  for (const item of names) {
    const target = location && moduleMember(checker, location, item.name.text);
    const fullName = moduleBehind(follower, target);
    const rename = renames.find(({ from }) => from === fullName && from === `${location?.name}.${item.name.text}`);
    if (!rename) continue;
    const next = asImported(
      follower,
      `${absoluteName(file, module)}.${item.name.text}`.replace(/^\./, ""),
      rename.from,
    );
    const symbol = lookupName(site.scope, item.name.text);
    const passesOn = item.alias?.text === item.name.text;
    const uses = (!item.alias || passesOn) && symbol ? renamedUses(follower, symbol, leafOf(next)) : undefined;
    const alias = uses ? (passesOn ? ` as ${leafOf(next)}` : "") : ` as ${(item.alias ?? item.name).text}`;
    edits.push(...(uses ?? []));
    if (parentOf(next) === home && home !== "") edits.push(replacement(item, leafOf(next) + alias));
    else leaving.set(item, importOf(next, alias));
  }
  if (leaving.size > 0) edits.push(...reimport(file, statement, leaving));
  const isAsBefore = home === absoluteName(file, module) && importer === importerName(file);
  if (isAsBefore || home === "" || (leaving.size > 0 && leaving.size === names.length)) return edits;
  return [...edits, replacement(module, spellModule(importer, home, module))];
}

/** A package's `from . import part` makes a name that stands for the module. */
function moduleBehind({ checker }: Follower, target: ReturnType<typeof moduleMember> | undefined): string | undefined {
  if (target?.kind === "module") return target.location.name;
  const meaning = target?.kind === "symbol" ? meaningOfSymbol(checker, target.symbol) : undefined;
  return meaning?.kind === "module" ? meaning.location.name : undefined;
}

/** The edits that give an imported name another spelling. Absent where that is taken, so that it needs an alias. */
function renamedUses(follower: Follower, symbol: NameSymbol, name: string): TextEdit[] | undefined {
  if (name === symbol.name) return [];
  const mentions = mentionsOf(follower, symbol);
  const isTaken = mentions.some(({ site }) => resolveName(follower.checker, site.scope, name));
  if (isTaken || symbol.bindings.some(({ kind }) => kind !== "importFrom")) return undefined;
  return mentions.filter(({ isRead }) => isRead).map(({ site }) => replacement(site.node, name));
}

/** The rename of the module that the expression names by its own last name. */
function renameAt(follower: Follower, site: Site, node: ast.Name | ast.Attribute): ModuleRename | undefined {
  const candidates = follower.renames.filter(({ from }) => leafOf(from) === lastNameOf(node));
  const meaning = candidates.length > 0 ? meaningOf(follower.checker, site.scope, node) : undefined;
  return meaning?.kind === "module" ? candidates.find(({ from }) => from === meaning.location.name) : undefined;
}

function followUse(follower: Follower, site: Site, node: ast.Name | ast.Attribute): TextEdit[] {
  const { checker, file } = follower;
  const rename = renameAt(follower, site, node);
  if (!rename) return [];
  const staysInPackage = parentOf(rename.from) === parentOf(rename.to);
  if (node.kind === "Attribute" && staysInPackage) {
    const owner = meaningOf(checker, site.scope, node.value);
    const isOwnPackage = owner.kind === "module" && owner.location.name === parentOf(rename.from);
    return isOwnPackage ? [replacement(node.name, leafOf(rename.to))] : [];
  }
  let root: ast.Expression = node;
  while (root.kind === "Attribute") root = root.value;
  const bindings = lookupName(site.scope, lastNameOf(root) ?? "")?.bindings ?? [];
  // A package has a name for each submodule that has been imported, with no statement that binds it.
  if (bindings.length === 0) return staysInPackage ? [replacement(node, leafOf(rename.to))] : [];
  const plain = bindings.flatMap((each) => (each.kind === "import" && !each.node.alias ? each : []));
  if (node.kind === "Name" && plain.length === 0) return [];

  const written = file.source.slice(node);
  const next = asImported(follower, written, rename.from);
  const taken = topOf(next) === topOf(written) ? undefined : resolveName(checker, site.scope, topOf(next));
  if (taken?.bindings.some(({ kind }) => kind !== "import"))
    refuse(`${code(topOf(next))} already means something else in ${code(file.moduleName)}.`);
  const isImported = plain.some((each) => isUnder(dottedName(each.node.module), written));
  const anchor = bindings.find((each) => each.kind === "import" || each.kind === "importFrom")?.statement;
  return [replacement(node, next), ...(isImported || !anchor ? [] : [importAfter(file, anchor, `import ${next}`)])];
}

/** A string that names the module or something in it: for `patch`, `import_module`, a setting, or `__all__`. */
function followString(follower: Follower, site: Site, node: ast.StringLiteral): TextEdit[] {
  const { file, renames } = follower;
  const start = node.start + 1;
  if (file.source.slice({ start, end: node.end - 1 }) !== node.value) return [];
  const edit = (old: string, next: string): TextEdit[] => [replacement({ start, end: start + old.length }, next)];
  if (file.scope.exportList?.some((step) => step.kind === "add" && step.node === node)) {
    const symbol = file.scope.symbols.get(node.value);
    const listed = symbol ? moduleBehind(follower, { kind: "symbol", symbol }) : `${file.moduleName}.${node.value}`;
    const rename = renames.find(({ from }) => from === listed && leafOf(from) === node.value);
    if (!rename) return [];
    const follows = symbol ? renamedUses(follower, symbol, leafOf(rename.to)) : parentOf(rename.to) === file.moduleName;
    return follows ? edit(node.value, leafOf(rename.to)) : [];
  }
  const dotted = node.value.replace(":", ".");
  const rename = /^[\p{ID_Continue}.]+$/u.test(dotted) ? renames.find(({ from }) => isUnder(dotted, from)) : undefined;
  if (!rename) return [];
  const call = site.parent?.parent?.node;
  const isImported =
    call?.kind === "Call" && /^(import_module|__import__|importorskip)$/.test(lastNameOf(call.callee) ?? "");
  const resolves = dotted.includes(".") && referentsOfPath(follower, dotted.split(".")).length > 0;
  return isImported || isPatchedPath(site) || resolves ? edit(rename.from, rename.to) : [];
}

/** `python -m shop.cli`. Other commands take a `-m` too, so a name with no dot counts only after the word "python". */
function followCommand({ file, renames }: Follower, node: ast.Span): TextEdit[] {
  const text = file.source.slice(node);
  return [...text.matchAll(/(?<=\s-m )[\p{ID_Continue}.]+/gu)].flatMap(({ 0: name, index }) => {
    const rename = renames.find(({ from }) => isUnder(name, from));
    if (!rename || !(name.includes(".") || /python|executable/i.test(text.slice(0, index)))) return [];
    const start = node.start + index;
    return replacement({ start, end: start + rename.from.length }, rename.to);
  });
}
