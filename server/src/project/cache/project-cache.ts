/** The diagnostics of one project's files, and its index, kept between runs. */
import { MAX_UNSTORED_CHANGES } from "../../limits";
import { BUILD_ID } from "../build-id";
import { isNotebookFile } from "../notebooks/notebook-file";
import type { Project } from "../project";
import { valueAt } from "../settings/settings-file";
import type { Workspace } from "../workspace";
import { broughtUpToDate } from "./bring-up-to-date";
import { cleanBasesOf, cleanBodiesIn } from "./clean-bodies";
import { compare, type Comparison, currentStateOf, stateOf } from "./compare";
import { digestOf } from "./digest";
import { outlineOf } from "./outline";
import { PortablePaths } from "./portable-paths";
import { type CacheContext, textDigestOf } from "./records";
import { Shelf } from "./shelf";
import { merged, type Result, type Snapshot, type StoredDiagnostic } from "./snapshot";
import { type Checked, takeSnapshot, withPaths } from "./take-snapshot";

/** It compares the project with what is stored when it is made, and holds for as long as the project does not change. */
export class ProjectCache {
  private readonly context: CacheContext;
  private readonly shelf: Shelf;
  private readonly found: (Comparison & { readonly name: string }) | undefined;
  private upToDate: Snapshot | undefined;
  private readonly checked = new Map<string, Checked>();

  constructor(workspace: Workspace, project: Project, folder: string) {
    const paths = new PortablePaths(project);
    this.context = { workspace, project, paths };
    this.shelf = new Shelf(folder, setupDigestOf(this.context), project.root);
    this.found = this.nearestSnapshot();
    for (const [file, { keys }] of this.found?.unchanged ?? []) project.index.restored.set(paths.resolve(file), keys);
  }

  /** Whether so many files have had to be skimmed that a later run should be spared that. */
  static lacksIndexOf({ index }: Project): boolean {
    return index.skimmedFiles.size > MAX_UNSTORED_CHANGES;
  }

  /** Whether the file has the text that the snapshot has for it. */
  hasSeen(file: string): boolean {
    return this.found?.unchanged.get(this.context.paths.of(file))?.digest === textDigestOf(this.context, file);
  }

  /** Absent when the file has to be checked. */
  diagnosticsOf(file: string): StoredDiagnostic[] | undefined {
    const { paths } = this.context;
    const portable = paths.of(file);
    // Bringing the snapshot up to date parses each file that has changed.
    if (!this.found?.unchanged.has(portable) || !resultIn(this.found.snapshot, portable)) return undefined;
    const result = resultIn(this.bringUpToDate(), portable);
    return result && withPaths(JSON.parse(result.diagnostics) as StoredDiagnostic[], (each) => paths.resolve(each));
  }

  /** The numbers of the bodies that a check of the file can pass over. */
  cleanBodiesOf(file: string): number[] {
    const { project, paths } = this.context;
    const portable = paths.of(file);
    const { found } = this;
    if (!found || cleanBodiesIn(found.snapshot.runs, portable).length === 0) return [];
    const parsed = this.upToDate || found.unchanged.has(portable) ? undefined : project.fileAt(file);
    if (parsed && outlineOf(parsed)?.digest !== found.snapshot.files.get(portable)?.outline?.digest) return [];
    return cleanBodiesIn(this.bringUpToDate()?.runs ?? [], portable);
  }

  /** Runs the check of a file, and keeps what it finds and reads. The project's checker must have done nothing else. */
  record(file: string, passedOver: readonly number[], check: () => StoredDiagnostic[]): StoredDiagnostic[] {
    const { workspace, project } = this.context;
    const { recorder } = project;
    recorder.isOn = true;
    const firstRead = recorder.open();
    const diagnostics = check();
    const basis = recorder.close(firstRead);
    // A notebook's text leaves out the cells that only count towards the numbers of others.
    const analysis = isNotebookFile(file) ? undefined : workspace.analysisOf(file);
    if (analysis) this.checked.set(file, { diagnostics, basis, passedOver, cleanBases: cleanBasesOf(analysis) });
    return diagnostics;
  }

  /** A check of a few files, as in a commit hook, would spend more time on storing them than a later one would save. */
  isWorthStoring(count: number): boolean {
    const { found } = this;
    const stored = found?.snapshot.runs.reduce((sum, { results }) => sum + results.size, 0) ?? 0;
    return !found || count * 2 >= stored || Math.max(count, found.changed.size) > MAX_UNSTORED_CHANGES;
  }

  /** All that has been recorded. Take it before the project is unloaded. */
  takeSnapshot(): Snapshot {
    const snapshot = takeSnapshot(this.context, this.checked, this.upToDate ?? this.found?.snapshot);
    this.checked.clear();
    return snapshot;
  }

  /** Stores what threads have found, with the older results that still hold. */
  store(snapshots: readonly Snapshot[]): void {
    const { found, shelf } = this;
    const isAsStored = found && [...found.unchanged].every(([file, now]) => now === found.snapshot.files.get(file));
    if (snapshots.length === 0 && isAsStored && found.changed.size === 0) return shelf.markUsed(found.name);
    const [first, ...others] = [this.bringUpToDate() ?? [], snapshots].flat();
    const whole = others.reduce<Snapshot | undefined>((sum, each) => sum && merged(sum, each), first);
    if (whole) shelf.write(shelf.nameFor(stateOf(whole.files)), whole);
  }

  /** It reads from the project, so call it before that is unloaded. */
  bringUpToDate(): Snapshot | undefined {
    return (this.upToDate ??= this.found && broughtUpToDate(this.context, this.found));
  }

  /** The last one that was used, unless the project's files are now just as another has them. */
  private nearestSnapshot(): ProjectCache["found"] {
    const { shelf, context } = this;
    const compared = (name: string | undefined) => {
      const snapshot = name === undefined ? undefined : shelf.read(name);
      return snapshot && name ? { ...compare(context, snapshot), name } : undefined;
    };
    const last = compared(shelf.candidates()[0]);
    if (!last || last.changed.size === 0) return last;
    const same = compared(shelf.find(currentStateOf(context, last)));
    // It may be of another project altogether, which has the same set-up.
    const isKin = [...last.unchanged.values()].some(({ isIndexed }) => isIndexed) || shelf.isOwn(last.name);
    return same ?? (isKin ? last : undefined);
  }
}

function resultIn(snapshot: Snapshot | undefined, portable: string): Result | undefined {
  return snapshot?.runs.find(({ results }) => results.has(portable))?.results.get(portable);
}

/** Of all that decides a project's answers but is not among their inputs. */
function setupDigestOf({ workspace, project, paths }: CacheContext): string {
  const { settings, environment, target, searchPath } = project.setup;
  const { file: _, files = [], unusedKeys: _unused, ...values } = settings;
  // Patterns are functions by now, so they are taken from where they were written.
  const written = files.map(({ path, content }) => [
    path,
    path.endsWith("pyproject.toml") ? TOOLS.map((tool) => valueAt(content, "tool", tool)) : content,
  ]);
  const surroundings = [project.index.topFolder(), environment?.sitePackages, environment?.isGuess];
  return digestOf(
    paths.describe([BUILD_ID, values, written, workspace.options.strict ?? false, target, searchPath, surroundings]),
  );
}

const TOOLS = ["taipan", "mypy", "pyright", "basedpyright"];
