/** What the project's other files offer to import, and how they import other code. */
import { isIdentifier } from "../../project/imports/module-search";
import type { Project } from "../../project/project";
import { kindBySpelling, passedOnNames, type SkimmedFile } from "../../project/skim";
import type { Analysis, Workspace } from "../../project/workspace";
import { boundName, type Importable, importable, importStatementOf } from "./importable";

export interface WorkspaceImports {
  /** The modules themselves, what they define, and what a package passes on from its submodules. */
  readonly own: readonly Importable[];
  /** Their imports, which show how this workspace likes to import a name. The most frequent come first. */
  readonly borrowed: readonly Importable[];
  /** The first parts of the modules' own names, and of the names of the modules that they import. */
  readonly ownPackages: readonly string[];
  readonly importedPackages: readonly string[];
}

export function workspaceImports(
  workspace: Workspace,
  { project, file }: Analysis,
  accepts: (name: string) => boolean,
): WorkspaceImports {
  project.recorder.noteInput({ kind: "anyOutline" });
  project.recorder.noteInput({ kind: "answer", detail: "importable files" });
  const files = workspace.names
    .allBut(file.path)
    .map((each) => importsOfFile(workspace, each))
    .filter((each) => each.project === project);
  const isWanted = (each: Importable) => accepts(boundName(each));
  return {
    own: files.flatMap(({ own }) => own.filter(isWanted)),
    borrowed: mostFrequentFirst(files.flatMap(({ borrowed }) => borrowed.filter(isWanted))),
    ownPackages: files.flatMap(({ ownPackages }) => ownPackages),
    importedPackages: files.flatMap(({ importedPackages }) => importedPackages),
  };
}

function mostFrequentFirst(imports: readonly Importable[]): Importable[] {
  const counted = new Map<string, { each: Importable; count: number }>();
  for (const each of imports) {
    const statement = importStatementOf(each);
    counted.set(statement, { each, count: (counted.get(statement)?.count ?? 0) + 1 });
  }
  return [...counted.values()].sort((left, right) => right.count - left.count).map(({ each }) => each);
}

export function packageOf(module: string): string {
  return module.split(".", 1)[0] ?? "";
}

const importsByFile = new WeakMap<SkimmedFile, WorkspaceImports & { readonly project: Project }>();

function importsOfFile(workspace: Workspace, skimmed: SkimmedFile): WorkspaceImports & { readonly project: Project } {
  const known = importsByFile.get(skimmed);
  if (known) return known;
  const project = workspace.projectOf(skimmed.path);
  const module = project.moduleNameOf(skimmed.path);
  const parts = module.split(".");
  const isImportable = parts.every(isIdentifier) && !/(^|\.)(test_\w*|conftest|setup|__main__)$/.test(module);
  const passedOn = new Map(passedOnNames(skimmed, module));
  const own = [
    importable(parts.at(-1) ?? "", parts.slice(0, -1).join("."), "module"),
    ...[...skimmed.definitions, ...passedOn].map(([name, kind]) => importable(name, module, kind)),
  ];
  const absolute = skimmed.imports.filter(({ from }) => !from.startsWith(".") && from !== "__future__");
  const borrowed = absolute
    .filter(({ name, alias }) => !passedOn.has(alias ?? name))
    .map(({ from, name, alias }) =>
      importable(name, from, from ? kindBySpelling(name) : "module", alias === name ? undefined : alias),
    );
  const isPublic = (each: Importable): boolean => !boundName(each).startsWith("_") && isIdentifier(boundName(each));
  const imports = {
    project,
    own: isImportable ? own.filter(isPublic) : [],
    borrowed: borrowed.filter(isPublic),
    ownPackages: [packageOf(module)],
    importedPackages: [...new Set(absolute.map(({ from, name }) => packageOf(from || name)))],
  };
  importsByFile.set(skimmed, imports);
  return imports;
}
