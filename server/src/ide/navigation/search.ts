/** Finds the places that spell a name, and which of them mean the same thing. */
import type { Checker } from "../../checker/engine/checker";
import type { Workspace } from "../../project/workspace";
import { type Occurrence, occurrenceAt, referentsOf } from "../semantics/referents/occurrences";
import { bindingsOf, fileOfReferent, keyOf, type Referent } from "../semantics/referents/referents";
import { protocolFitsAmong, relativesOf } from "../semantics/referents/relatives";
import { spellingsOf } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { type View, viewOf } from "../semantics/view";
import { fitsInUse } from "./protocol-uses";

export interface Use extends Occurrence {
  readonly view: View;
  readonly referents: readonly Referent[];
  /** Of each of the referents. */
  readonly relatives: readonly Referent[];
}

export function useOf(view: View, occurrence: Occurrence): Use {
  const referents = referentsOf(view, occurrence);
  const relatives = referents.flatMap((referent) => relativesOf(view.project, referent));
  return { ...occurrence, view, referents, relatives };
}

/** Absent where there is no name, as in a string that refers to nothing. */
export function useAt(workspace: Workspace, path: string, offset: number): Use | undefined {
  const view = viewOf(workspace, path);
  const occurrence = view && occurrenceAt(view, offset);
  const use = occurrence && useOf(view, occurrence);
  return use?.site.node.kind === "String" && use.referents.length === 0 ? undefined : use;
}

/** Every occurrence of the name in the file, whatever it refers to. */
export function* occurrencesIn(view: View, name: string): Generator<Occurrence> {
  const { text } = view.file.source;
  for (const offset of [
    ...spellingsOf(text, name),
    ...partSpellingsOf(text, name),
    ...unnormalizedSpellingsOf(text, name),
  ].sort((a, b) => a - b)) {
    const occurrence = occurrenceAt(view, offset);
    if (occurrence?.name === name && occurrence.span.start === offset) yield occurrence;
  }
}

/** Where the name is joined to others by underscores, as a library may spell it: `town__region`, `town_id`. */
function partSpellingsOf(text: string, name: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const around = text.charAt(at - 1) + text.charAt(at + name.length);
    if (around.includes("_") && !/[\p{L}\p{N}]/u.test(around)) offsets.push(at);
  }
  return offsets;
}

/** Python reads `ﬁle` as `file`. */
function unnormalizedSpellingsOf(text: string, name: string): number[] {
  if (!/[\u0080-\uffff]/.test(text) || text.normalize("NFKC") === text) return [];
  const words = [...text.matchAll(/\p{ID_Continue}+/gu)];
  return words.filter(([word]) => word !== name && word.normalize("NFKC") === name).map(({ index }) => index);
}

/** The files in which something that `start` refers to may be used. */
export function pathsToSearch({ view, referents }: Use): string[] {
  const { workspace, file } = view;
  if (referents.every(isLocal)) return [file.path];
  const declaring = referents.flatMap((referent) => fileOfReferent(view.checker, referent)?.path ?? []);
  const isOwn = (path: string) => workspace.analysisOf(path)?.file.origin === "workspace";
  return [...new Set([file.path, ...declaring.filter(isOwn), ...searchablePaths(workspace)])];
}

/** More than is checked: `include` often leaves out a project's tests, and a rename must not. */
export function searchablePaths(workspace: Workspace): string[] {
  const inFolders = workspace.listFiles(workspace.options.folders);
  return [...new Set([...inFolders, ...workspace.listFiles(), ...workspace.openPaths()])];
}

function isLocal(referent: Referent): boolean {
  if (referent.kind !== "name" || referent.stored || referent.origin) return false;
  if (referent.scope.kind === "module" || referent.scope.kind === "class") return false;
  return referent.scope.kind !== "function" || bindingsOf(referent)[0]?.kind !== "parameter";
}

/** A file that does not hold the name is not parsed. */
export function viewMentioning(workspace: Workspace, path: string, name: string): View | undefined {
  const text = workspace.textOf(path);
  return text?.includes(name) || text?.normalize("NFKC").includes(name) ? viewOf(workspace, path) : undefined;
}

/** The uses of the name that `start` has, whatever they refer to. */
export function* namesakesOf({ view: { workspace }, name }: Use, paths: readonly string[]): Steps<Use[]> {
  const uses: Use[] = [];
  for (const path of paths) {
    const view = viewMentioning(workspace, path, name);
    yield;
    if (!view) continue;
    for (const occurrence of occurrencesIn(view, name)) {
      uses.push(useOf(view, occurrence));
      yield;
    }
  }
  return uses;
}

export interface Ties {
  /** Whether a referent passes the tie on, from one use of it to the others. */
  readonly passesOn: (checker: Checker, referent: Referent) => boolean;
  /** Which classes are tied to a protocol: all that fit it, or those that are used as one. */
  readonly protocols: "fitting" | "inUse";
}

/**
 * The uses that are tied to `start`: they share a referent with it, or with one that overrides it or that it overrides,
 * and so on.
 */
export function* usesTiedTo(start: Use, uses: readonly Use[], ties: Ties): Steps<Use[]> {
  const groups = new Groups();
  const declared = new Map<Checker, Map<string, Referent>>();
  for (const { view, referents, relatives } of [start, ...uses]) {
    const { checker } = view;
    const tying = [...referents, ...relatives].filter((referent) => ties.passesOn(checker, referent));
    groups.join(tying.map((referent) => keyOf(checker, referent)));
    const known = declared.get(checker) ?? new Map<string, Referent>();
    declared.set(checker, known);
    for (const referent of tying) if (isInWorkspace(checker, referent)) known.set(keyOf(checker, referent), referent);
  }
  const groupsOf = (checker: Checker, referents: readonly Referent[]) =>
    referents.map((referent) => groups.find(keyOf(checker, referent)));
  const fits = [...declared]
    .flatMap(([checker, referents]) => [...protocolFitsAmong(checker, [...referents.values()])])
    .filter(({ checker, pair }) => new Set(groupsOf(checker, pair)).size > 1);
  const own = groupsOf(start.view.checker, start.referents);
  if (fits.some(({ checker, pair }) => groupsOf(checker, pair).some((group) => own.includes(group)))) {
    const tying = ties.protocols === "inUse" ? yield* fitsInUse(start.view.workspace, fits) : fits;
    for (const { checker, pair } of tying) groups.join(groupsOf(checker, pair));
  }

  const wanted = new Set(groupsOf(start.view.checker, start.referents));
  return uses.filter(({ view, referents, relatives }) =>
    groupsOf(view.checker, [...referents, ...relatives]).some((group) => wanted.has(group)),
  );
}

export function isInWorkspace(checker: Checker, referent: Referent): boolean {
  return fileOfReferent(checker, referent)?.origin === "workspace";
}

/** Disjoint sets of keys. */
class Groups {
  private readonly parents = new Map<string, string>();

  find(key: string): string {
    let root = key;
    for (let parent = this.parents.get(root); parent !== undefined; parent = this.parents.get(root)) root = parent;
    if (root !== key) this.parents.set(key, root);
    return root;
  }

  join(keys: readonly string[]): void {
    const [first, ...others] = new Set(keys.map((key) => this.find(key)));
    for (const root of others) this.parents.set(root, first ?? root);
  }
}
