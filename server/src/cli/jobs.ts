/** Shares the files of one check among threads. Each has a workspace of its own, and all give the same answers. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { MAX_DEFAULT_JOBS, SOURCE_MEGABYTES_PER_JOB, THREAD_LIMITS } from "../limits";
import { ProjectCache } from "../project/cache/project-cache";
import type { Snapshot, StoredDiagnostic } from "../project/cache/snapshot";
import type { Project } from "../project/project";
import type { Workspace, WorkspaceOptions } from "../project/workspace";
import { Progress } from "./progress";
import { placedDiagnosticsOf } from "./report";

/** One project's files. */
export interface Part {
  readonly files: readonly string[];
  /** For each file, the numbers of the bodies that need no checking. */
  readonly clean: readonly (readonly number[])[];
  /** Absent when what is found is not to be stored. */
  readonly cacheFolder: string | undefined;
}

export interface Job {
  readonly options: WorkspaceOptions;
  readonly parts: readonly Part[];
  /** Where each thread's share starts, and then where the last one ends. */
  readonly bounds: readonly number[];
  readonly index: number;
  /** Shared: a flag for each file that a thread has taken, and then their count. */
  readonly claims: Int32Array;
}

export interface Found {
  readonly diagnostics: Map<string, readonly StoredDiagnostic[]>;
  readonly snapshots: { readonly part: number; readonly snapshot: Snapshot }[];
}

type Caches = ReadonlyMap<Project, ProjectCache>;

/** With no `count`, further threads start only where they pay for reading the same imports again. */
export async function checkFiles(
  workspace: Workspace,
  parts: readonly Part[],
  caches: Caches,
  count?: number,
): Promise<Found> {
  const files = parts.flatMap((part) => part.files);
  const sizes = count === 1 ? [] : files.map(sizeOf);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const worthwhile = Math.min(MAX_DEFAULT_JOBS, os.availableParallelism(), total / 2 ** 20 / SOURCE_MEGABYTES_PER_JOB);
  const threads = Math.max(1, Math.min(files.length, count ?? Math.floor(worthwhile)));
  const bounds = [0];
  let sum = 0;
  sizes.forEach((size, i) => {
    if (bounds.length < threads && i > 0 && sum >= (total * bounds.length) / threads) bounds.push(i);
    sum += size;
  });
  const claims = new Int32Array(new SharedArrayBuffer(4 * (files.length + 1)));
  const job = { options: workspace.options, parts, bounds: [...bounds, files.length], index: 0, claims };
  const others = bounds.slice(1).map((_, i) => startThread({ ...job, index: i + 1 }));
  const found = runJob(workspace, job, caches);
  for (const { diagnostics, snapshots } of await Promise.all(others)) {
    for (const [file, each] of diagnostics) found.diagnostics.set(file, each);
    found.snapshots.push(...snapshots);
  }
  return found;
}

/** A file that cannot be read is reported when its turn comes. */
function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}

function startThread(job: Job): Promise<Found> {
  const worker = new Worker(path.join(__dirname, "cli.js"), {
    workerData: { job },
    resourceLimits: THREAD_LIMITS,
  });
  return new Promise((resolve, reject) => worker.once("message", resolve).once("error", reject));
}

/** `caches` are those that this thread has opened already. */
export function runJob(workspace: Workspace, job: Job, caches: Caches = new Map()): Found {
  const { parts, claims } = job;
  const total = claims.length - 1;
  const progress = job.index === 0 ? new Progress(total) : undefined;
  const found: Found = { diagnostics: new Map(), snapshots: [] };
  let current: { part: number; project: Project; cache: ProjectCache | undefined } | undefined;
  const finishProject = (): void => {
    if (current?.cache) found.snapshots.push({ part: current.part, snapshot: current.cache.takeSnapshot() });
  };
  for (const { file, clean, part } of claimedFiles(job)) {
    const taken = Atomics.add(claims, total, 1);
    progress?.show(taken + 1);
    if (part !== current?.part) {
      finishProject();
      current?.project.unload();
      const project = workspace.projectOf(file);
      const folder = parts[part]?.cacheFolder;
      const cache = folder ? (caches.get(project) ?? new ProjectCache(workspace, project, folder)) : undefined;
      current = { part, project, cache };
    }
    const check = () => placedDiagnosticsOf(workspace, file, clean);
    found.diagnostics.set(file, current.cache ? current.cache.record(file, clean, check) : check());
    current.project.release(file);
  }
  finishProject();
  progress?.finish();
  return found;
}

interface Claim {
  readonly file: string;
  readonly clean: readonly number[];
  readonly part: number;
}

/** Neighbours share their imports, so a thread goes through its own share in order, then others' from the far end. */
function* claimedFiles({ parts, bounds, index, claims }: Job): Generator<Claim> {
  const files = parts.flatMap((each, part) =>
    each.files.map((file, i) => ({ file, clean: each.clean[i] ?? [], part })),
  );
  const count = bounds.length - 1;
  for (let turn = 0; turn < count; turn++) {
    const share = (index + turn) % count;
    const indexes = [...files.keys()].slice(bounds[share], bounds[share + 1]);
    for (const i of turn === 0 ? indexes : indexes.reverse()) {
      const file = files[i];
      if (file !== undefined && Atomics.exchange(claims, i, 1) === 0) yield file;
    }
  }
}
