/** Works out which inputs a comparison has changed, and drops the results that rest on them. */
import path from "node:path";
import type { Input } from "../../checker/engine/basis";
import { indexKindNamed } from "../../checker/project-index/entries";
import { MAX_CACHED_RUNS } from "../../limits";
import { outermostFunctionsIn } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { isPythonFile } from "../files/paths";
import { importNameOf } from "../imports/module-search";
import { hashOf, hasKey, type KeySet, unpackedKeys } from "../key-table";
import { withoutUnfounded } from "./clean-bodies";
import type { Comparison } from "./compare";
import { labelOf, withoutOutdated } from "./graph";
import { changedBodies } from "./outline";
import { answerDigestOf, type CacheContext, fileRecordOf } from "./records";
import type { Answer, FileRecord, Run, Snapshot } from "./snapshot";

/** The labels of the inputs that have changed. */
type Changes = Set<number>;

export function broughtUpToDate(context: CacheContext, comparison: Comparison): Snapshot {
  const { snapshot, folders, changed } = comparison;
  const changes: Changes = new Set();
  let hasNewPackage = false;
  for (const [folder, { names }] of folders) {
    const before = snapshot.folders.get(folder)?.names ?? "";
    if (before === names) continue;
    hasNewPackage ||= changesPackage(before, names);
    addFolderChanges(changes, context.paths.resolve(folder), before, names);
    changes.add(labelOf({ kind: "folder", path: folder }));
  }

  const files = new Map(comparison.unchanged);
  for (const file of changed) {
    const record = addFileChanges(changes, context, snapshot, file);
    if (record.stamp !== "") files.set(file, record);
  }
  const answers = new Map([...snapshot.answers].map(([label, old]) => [label, answerNow(context, comparison, old)]));
  for (const [label, { digest }] of answers) if (digest !== snapshot.answers.get(label)?.digest) changes.add(label);

  const isSound = !hasNewPackage && snapshot.kinds.every(indexKindNamed);
  const runs = isSound ? withoutUnfounded(largest(snapshot.runs.map((run) => withoutOutdated(run, changes)))) : [];
  if (runs.length === 0) answers.clear();
  return { time: performance.timeOrigin, files, folders, kinds: snapshot.kinds, answers, runs };
}

function largest(runs: readonly Run[]): Run[] {
  const sizeOf = ({ results, cleanBodies }: Run): number => results.size + cleanBodies.size;
  const useful = runs.filter((run) => sizeOf(run) > 0);
  if (useful.length < MAX_CACHED_RUNS) return useful;
  return useful.sort((a, b) => sizeOf(b) - sizeOf(a)).slice(0, MAX_CACHED_RUNS / 2);
}

const namesIn = (joined: string): string[] => (joined === "" ? [] : joined.split("/"));

/** Making a package of a folder that is in use renames its modules, and moves the search paths of the files in it. */
function changesPackage(before: string, after: string): boolean {
  const marksIn = (names: string) => namesIn(names).filter((name) => /^(__init__\.|py\.typed$)/.test(name));
  return before !== "" && after !== "" && marksIn(before).join() !== marksIn(after).join();
}

function addFolderChanges(changes: Changes, folder: string, before: string, after: string): void {
  const [old, now] = [new Set(namesIn(before)), new Set(namesIn(after))];
  const names = [...old, ...now].filter((name) => old.has(name) !== now.has(name));
  // A folder's first Python file makes it something to import.
  if ([...old].some(isPythonFile) !== [...now].some(isPythonFile) || !old.size || !now.size)
    names.push(path.basename(folder));
  for (const name of names) changes.add(labelOf({ kind: "name", detail: importNameOf(name.replace(/\.$/, "")) }));
}

/** Gives the file's new record. */
function addFileChanges(changes: Changes, context: CacheContext, snapshot: Snapshot, portable: string): FileRecord {
  const { project, paths } = context;
  const file = paths.resolve(portable);
  const old = snapshot.files.get(portable);
  const kinds = snapshot.kinds.flatMap((name) => indexKindNamed(name) ?? []);
  const tree = old?.outline && project.fileAt(file)?.parsed.tree;
  const keySets = kinds.map((kind) => project.index.keysIn(file, kind));
  const record = fileRecordOf(context, file);
  const bodies = old?.isIndexed === record.isIndexed ? changedBodies(old.outline, record.outline) : undefined;
  const add = (kind: Input["kind"], detail?: string) => changes.add(labelOf({ kind, detail, path: portable }));
  add("text");
  if (!bodies) add("outline").add(labelOf({ kind: "anyOutline" }));
  for (const number of bodies ?? []) add("body", String(number));

  const functions = tree ? outermostFunctionsIn(tree.body) : [];
  const nodes: ast.Node[] = [];
  for (const number of bodies ?? [])
    for (const each of functions[number]?.body ?? []) forEachNode(each, (node) => void nodes.push(node));
  kinds.forEach((kind, i) => {
    const [before, now] = [unpackedKeys(old?.keys, kind.name) ?? NO_KEYS, keySets[i] ?? NO_KEYS];
    const keys = bodies ? [...onlyIn(before, now), ...onlyIn(now, before)] : [...before, ...now];
    for (const node of nodes) kind.read(node, (key) => keys.push(hashOf(key)));
    const inFile = labelOf({ kind: "entries", detail: kind.name, path: portable });
    const inProject = labelOf({ kind: "entries", detail: kind.name });
    for (const key of keys)
      changes.add(inFile ^ key).add((record.isIndexed || old?.isIndexed ? inProject : inFile) ^ key);
  });
  return record;
}

const NO_KEYS: KeySet = new Int32Array();

const onlyIn = (one: KeySet, other: KeySet): KeySet => one.filter((key) => !hasKey(other, key));

/** A question about a file that is as it was has the answer that it had. */
function answerNow(context: CacheContext, { unchanged }: Comparison, old: Answer): Answer {
  if (old.path !== undefined && unchanged.has(old.path)) return old;
  const target = old.path === undefined ? undefined : context.paths.resolve(old.path);
  return { ...old, digest: answerDigestOf(context, { ...old, path: target }) };
}
