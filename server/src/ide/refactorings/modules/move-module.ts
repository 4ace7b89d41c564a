/** What must change in the code when files or packages get other paths. */
import path from "node:path";
import { code } from "../../../diagnostics/wording";
import { isWithin } from "../../../project/files/paths";
import { isIdentifier } from "../../../project/imports/module-search";
import type { Workspace } from "../../../project/workspace";
import { KEYWORDS } from "../../../syntax/token";
import type { Span } from "../../../syntax/tree";
import { searchablePaths, useAt } from "../../navigation/search";
import { viewOf } from "../../semantics/view";
import { importerName } from "../imports/import-edits";
import { pathAfter } from "../recheck-plan";
import { type FileMove, type Plan, refuse } from "../refactoring";
import { followModules, type ModuleRename } from "./follow-modules";

export function planMoves(workspace: Workspace, moves: readonly FileMove[]): Plan {
  const renames = moves.flatMap((move) => renameOf(workspace, move) ?? []);
  const words = renames.map(({ from }) => from.split(".").at(-1) ?? from);
  const readers = searchablePaths(workspace).filter(
    (file) =>
      moves.some(({ from }) => isWithin(file, from)) || words.some((word) => workspace.textOf(file)?.includes(word)),
  );
  const changes = readers.flatMap((file) => {
    const view = viewOf(workspace, file);
    if (!view) return [];
    const moved = pathAfter(moves, file);
    const isPackage = /^__init__\.pyi?$/.test(path.basename(moved));
    const importer = importerName({ ...view.file, moduleName: view.project.moduleNameOf(moved), isPackage });
    const edits = followModules(view, renames, importer);
    return edits.length > 0 ? { path: file, edits } : [];
  });
  const unusable = renames.find(({ to }) => !to.split(".").every(isModuleWord));
  if (unusable && changes.length > 0) refuse(`${code(unusable.to)} is not a name that Python can import.`);
  return { changes, moves, reordersImports: true };
}

function isModuleWord(word: string): boolean {
  return isIdentifier(word) && !KEYWORDS.has(word);
}

function renameOf(workspace: Workspace, move: FileMove): ModuleRename | undefined {
  const isFile = /\.pyi?$/.test(move.from);
  if (isFile ? !/\.pyi?$/.test(move.to) : workspace.listFiles([move.from]).length === 0) return undefined;
  const project = workspace.projectOf(move.from);
  // A package outlives the loss of its `__init__`.
  if (/^__init__\./.test(path.basename(move.from))) return undefined;
  const nameOf = (target: string): string => project.moduleNameOf(isFile ? target : path.join(target, "__init__.py"));
  const [from, to] = [nameOf(move.from), nameOf(move.to)];
  return from === to ? undefined : { from, to };
}

export interface ModuleAtCursor {
  readonly span: Span;
  /** The package's folder, or else the module's source and stub. */
  readonly paths: readonly string[];
}

/** The workspace's module whose own name stands at the offset. */
export function moduleAt(workspace: Workspace, file: string, offset: number): ModuleAtCursor | undefined {
  const use = useAt(workspace, file, offset);
  const module = use?.referents.find((each) => each.kind === "module")?.location.load();
  if (!use || module?.origin !== "workspace" || module.moduleName.split(".").at(-1) !== use.name) return undefined;
  const stem = module.path.replace(/\.pyi?$/, "");
  const files = [`${stem}.py`, `${stem}.pyi`].filter((each) => workspace.textOf(each) !== undefined);
  return { span: { start: use.span.start, end: use.span.end }, paths: module.isPackage ? [path.dirname(stem)] : files };
}

export function planModuleRename(workspace: Workspace, { paths }: ModuleAtCursor, newName: string): Plan {
  if (!isModuleWord(newName)) refuse(`${code(newName)} is not a name that Python can import.`);
  const moves = paths.map((from) => ({ from, to: path.join(path.dirname(from), newName + path.extname(from)) }));
  for (const move of moves) {
    const view = viewOf(workspace, workspace.listFiles([move.from])[0] ?? move.from);
    const name = renameOf(workspace, move)?.to;
    if (view && name && view.project.resolveImport(view.file, 0, name.split(".")))
      refuse(`There is already a module ${code(name)}.`);
  }
  return planMoves(workspace, moves);
}
