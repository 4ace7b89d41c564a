/** Takes from the cache what still holds, checks the rest, and stores that. */
import { ProjectCache } from "../project/cache/project-cache";
import type { StoredDiagnostic } from "../project/cache/snapshot";
import type { Project } from "../project/project";
import type { Workspace } from "../project/workspace";
import { checkFiles } from "./jobs";

export interface CheckOutcome {
  readonly diagnostics: ReadonlyMap<string, readonly StoredDiagnostic[]>;
  /** How many files did not need checking. */
  readonly reused: number;
  /** Call it once the report is out, which need not wait for it. */
  readonly store: () => void;
}

/** With no `folder`, nothing is taken or stored. */
export async function checkWithCache(
  workspace: Workspace,
  filesByProject: ReadonlyMap<Project, readonly string[]>,
  { folder, threads }: { folder: string | undefined; threads: number | undefined },
): Promise<CheckOutcome> {
  const known = new Map<string, readonly StoredDiagnostic[]>();
  const caches = new Map<Project, ProjectCache>();
  const parts = [...filesByProject].map(([project, files]) => {
    const cache = folder === undefined ? undefined : new ProjectCache(workspace, project, folder);
    if (cache) caches.set(project, cache);
    for (const file of files) {
      const diagnostics = cache?.diagnosticsOf(file);
      if (diagnostics) known.set(file, diagnostics);
    }
    const isStored = cache?.isWorthStoring(files.length) ?? false;
    if (isStored) cache?.bringUpToDate();
    const unknown = files.filter((file) => !known.has(file));
    return { cache, files: unknown, clean: unknown.map((file) => cache?.cleanBodiesOf(file) ?? []), isStored };
  });
  const found = await checkFiles(
    workspace,
    parts.map(({ files, clean, isStored }) => ({ files, clean, cacheFolder: isStored ? folder : undefined })),
    caches,
    threads,
  );
  return {
    diagnostics: new Map([...known, ...found.diagnostics]),
    reused: known.size,
    store() {
      parts.forEach(({ cache, isStored }, i) => {
        if (isStored) cache?.store(found.snapshots.filter(({ part }) => part === i).map(({ snapshot }) => snapshot));
      });
    },
  };
}
