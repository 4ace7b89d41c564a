/** Shares the files of one check among threads. Each has a workspace of its own, and all give the same answers. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Worker, workerData } from "node:worker_threads";
import { MAX_DEFAULT_JOBS, SOURCE_MEGABYTES_PER_JOB, THREAD_LIMITS } from "../limits";
import type { Project } from "../project/project";
import type { Workspace, WorkspaceOptions } from "../project/workspace";
import { Progress } from "./progress";
import { type Entry, entriesOf } from "./report";
import type { ThreadData } from "./terminal";

export interface Job {
  readonly options: WorkspaceOptions;
  /** A project's files stand together. */
  readonly files: readonly string[];
  /** Where each thread's share starts, and then where the last one ends. */
  readonly bounds: readonly number[];
  readonly index: number;
  /** Shared: a flag for each file that a thread has taken, and then their count. */
  readonly claims: Int32Array;
}

type Results = Map<string, Entry[]>;

/** With no `count`, further threads start only where they pay for reading the same imports again. */
export async function checkFiles(workspace: Workspace, files: readonly string[], count?: number): Promise<Results> {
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
  const job = { options: workspace.options, files, bounds: [...bounds, files.length], index: 0, claims };
  const others = bounds.slice(1).map((_, i) => startThread({ ...job, index: i + 1 }));
  const results = runJob(workspace, job);
  for (const theirs of await Promise.all(others)) for (const [file, entries] of theirs) results.set(file, entries);
  return results;
}

/** A file that cannot be read is reported when its turn comes. */
function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}

function startThread(job: Job): Promise<Results> {
  const worker = new Worker(path.join(__dirname, "cli.js"), {
    workerData: { ...(workerData as ThreadData), job },
    resourceLimits: THREAD_LIMITS,
  });
  return new Promise((resolve, reject) => worker.once("message", resolve).once("error", reject));
}

export function runJob(workspace: Workspace, job: Job): Results {
  const { files, claims } = job;
  const progress = job.index === 0 ? new Progress(files.length) : undefined;
  const results: Results = new Map();
  let current: Project | undefined;
  for (const file of claimedFiles(job)) {
    const taken = Atomics.add(claims, files.length, 1);
    progress?.show(taken + 1);
    const project = workspace.projectOf(file);
    if (project !== current) current?.unload();
    current = project;
    results.set(file, entriesOf(workspace, file));
    project.release(file);
  }
  progress?.finish();
  return results;
}

/** Neighbours share their imports, so a thread goes through its own share in order, then others' from the far end. */
function* claimedFiles({ files, bounds, index, claims }: Job): Generator<string> {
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
