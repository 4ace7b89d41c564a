/** Finds which of a snapshot's files and folders are no longer as it has them. */
import { FILE_TIME_PRECISION_MILLISECONDS } from "../../limits";
import { changeTimeIn } from "../files/disk-stamps";

import { digestOf } from "./digest";
import { type CacheContext, folderRecordOf, isUnderEdit, stampOf, textDigestOf } from "./records";
import type { FileRecord, FolderRecord, Snapshot } from "./snapshot";

export interface Comparison {
  readonly snapshot: Snapshot;
  /** With today's stamps. */
  readonly unchanged: ReadonlyMap<string, FileRecord>;
  /** The files that are new to the index, have left it, or have another text. */
  readonly changed: ReadonlySet<string>;
  /** All of the snapshot's, as they are now. */
  readonly folders: ReadonlyMap<string, FolderRecord>;
}

export function compare(context: CacheContext, snapshot: Snapshot): Comparison {
  const { project, paths } = context;
  const { files, index } = project;

  const isAsStamped = (target: string, { stamp }: { stamp: string }): boolean =>
    files.stamps.hasAlwaysHad(target, stamp) &&
    changeTimeIn(stamp) < snapshot.time - FILE_TIME_PRECISION_MILLISECONDS &&
    !isUnderEdit(context, target);

  const unchanged = new Map<string, FileRecord>();
  const changed = new Set<string>();
  for (const [portable, record] of snapshot.files) {
    const file = paths.resolve(portable);
    if (record.isIndexed !== index.lists(file)) changed.add(portable);
    else if (isAsStamped(file, record)) unchanged.set(portable, record);
    else if (textDigestOf(context, file) !== record.digest) changed.add(portable);
    else unchanged.set(portable, { ...record, stamp: stampOf(context, file) });
  }
  for (const file of index.listing()) if (!unchanged.has(paths.of(file))) changed.add(paths.of(file));
  const folders = [...snapshot.folders].map(([portable, record]) => {
    const folder = paths.resolve(portable);
    return [portable, isAsStamped(folder, record) ? record : folderRecordOf(context, folder)] as const;
  });
  return { snapshot, unchanged, changed, folders: new Map(folders) };
}

/** Names the texts of the project's own files, so that a snapshot of the same ones can be found. */
export function stateOf(digests: Iterable<readonly [string, Pick<FileRecord, "digest" | "isIndexed">]>): string {
  const own = [...digests].filter(([, { isIndexed }]) => isIndexed);
  return digestOf(
    own
      .map(([file, { digest }]) => file + digest)
      .sort()
      .join(),
  );
}

export function currentStateOf(context: CacheContext, { unchanged, changed }: Comparison): string {
  const others = [...changed].map((portable) => {
    const file = context.paths.resolve(portable);
    const isIndexed = context.project.index.lists(file);
    return [portable, { isIndexed, digest: isIndexed ? textDigestOf(context, file) : "" }] as const;
  });
  return stateOf([...unchanged, ...others]);
}
