/** Turns what one thread has read and found into a snapshot. */
import path from "node:path";
import { Basis, type Input } from "../../checker/engine/basis";
import { ancestorsOf } from "../files/paths";
import { GraphWriter, labelOf } from "./graph";
import { answerDigestOf, type CacheContext, fileRecordOf, folderRecordOf, importableFiles } from "./records";
import type { Answer, Snapshot, StoredDiagnostic } from "./snapshot";

export interface Checked {
  readonly diagnostics: readonly StoredDiagnostic[];
  readonly basis: Basis | undefined;
  readonly passedOver: readonly number[];
  readonly cleanBases: readonly (Basis | undefined)[];
}

/** `earlier` is a snapshot of the same project, if there is one. */
export function takeSnapshot(
  context: CacheContext,
  checked: ReadonlyMap<string, Checked>,
  earlier: Snapshot | undefined,
): Snapshot {
  const { project, paths } = context;
  const answers = new Map<number, Answer>();
  const writer = new GraphWriter((input) => {
    const portable = { ...input, path: input.path && paths.of(input.path) };
    const label = labelOf(portable);
    const { kind, detail, key } = input;
    if (kind === "answer")
      answers.set(label, { detail, key, path: portable.path, digest: answerDigestOf(context, input) });
    if (kind === "anyOutline") for (const file of importableFiles(context)) project.textOf(file);
    return label;
  });
  const common = new Basis(questionsBehindImports(context).map((input) => new Basis([], input)));
  const results = [...checked].map(([file, { diagnostics, basis, passedOver }]) => {
    // A place in another file moves with any edit there.
    const shown = new Set([file, ...diagnostics.flatMap(({ related }) => related.map((place) => place.path))]);
    const texts = [...shown].map((each) => new Basis([], { kind: "text", path: each }));
    const stored = JSON.stringify(withPaths(diagnostics, (each) => paths.of(each)));
    const number = writer.add(new Basis([common, ...texts, ...(basis ? [basis] : [])]));
    return [paths.of(file), { basis: number, passedOver, diagnostics: stored }] as const;
  });
  const cleanBodies = [...checked].map(([file, { cleanBases }]) => {
    const numbers = cleanBases.map((basis) => (basis ? writer.add(new Basis([common, basis])) : -1));
    return [paths.of(file), numbers] as const;
  });
  // Labelling the inputs may read files, which are then recorded too.
  const graph = writer.finish();
  const files = [...new Set([...project.pathsRead(), ...checked.keys()])]
    .filter((file) => path.isAbsolute(file) && !project.files.stubs.holds(file))
    .map((file) => [paths.of(file), fileRecordOf(context, file, earlier?.files.get(paths.of(file)))] as const);
  return {
    time: performance.timeOrigin,
    files: new Map(files),
    folders: new Map(foldersOf(context).map((folder) => [paths.of(folder), folderRecordOf(context, folder)])),
    kinds: project.index.skimmerNames(),
    answers,
    runs: [{ graph, results: new Map(results), cleanBodies: new Map(cleanBodies) }],
  };
}

/** They so seldom change that every result is taken to rest on all of them. */
function questionsBehindImports({ project }: CacheContext): Input[] {
  const facts = project.resolver.howRun.factsRead();
  return [
    ...facts.map(({ target, name }): Input => ({ kind: "answer", detail: "how run", path: target, key: name })),
    ...[...project.files.packageMarks].map((file): Input => ({ kind: "answer", detail: "package mark", path: file })),
  ];
}

/** Most folders above a project are listed only in search of its settings, and some are as busy as `/tmp`. */
function foldersOf({ project }: CacheContext): string[] {
  const above = new Set(ancestorsOf(project.index.topFolder()).slice(1));
  const searched = project.resolver.searchedFolders();
  return project.files.foldersRead().filter((folder) => !above.has(folder) || searched.has(folder));
}

export function withPaths(
  diagnostics: readonly StoredDiagnostic[],
  change: (path: string) => string,
): StoredDiagnostic[] {
  return diagnostics.map((diagnostic) => ({
    ...diagnostic,
    path: change(diagnostic.path),
    related: diagnostic.related.map((place) => ({ ...place, path: change(place.path) })),
  }));
}
