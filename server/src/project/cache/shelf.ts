/** The cache's files. Nothing that goes wrong with them is an error: the cache only ever saves time. */
import fs from "node:fs";
import path from "node:path";
import { deserialize, serialize } from "node:v8";
import { ABANDONED_FILE_MINUTES, MAX_CACHE_MEGABYTES, MAX_CACHED_STATES } from "../../limits";
import { cacheFolder } from "../files/cache-folder";
import { namesIn } from "../files/file-system";
import { DIGEST_LENGTH, digestOf } from "./digest";
import type { Snapshot } from "./snapshot";

/** The digests of a project's set-up, of its root and of its state, and for a file being written, its writer's mark. */
const NAME = /^[\w-]{12}\.[\w-]{12}\.[\w-]{12}\.taipan(\.\w+)?$/;

export const usualShelfFolder = (): string => path.join(cacheFolder(), "checks");

/** The snapshots of projects that have one set-up. A file is a digest, and then what it is the digest of. */
export class Shelf {
  private readonly own: string;

  constructor(
    private readonly folder: string,
    private readonly setup: string,
    root: string,
  ) {
    this.own = `${setup}.${digestOf(root)}.`;
  }

  /** The names of the project's own, the last used first. If it has none, those of what may be another checkout of it. */
  candidates(): string[] {
    const alike = this.filesStartingWith(this.setup).filter(({ name }) => name.endsWith(".taipan"));
    const own = alike.filter(({ name }) => this.isOwn(name));
    return (own.length > 0 ? own : alike).map(({ name }) => name);
  }

  isOwn(name: string): boolean {
    return name.startsWith(this.own);
  }

  nameFor(state: string): string {
    return `${this.own}${state}.taipan`;
  }

  /** Of any checkout. */
  find(state: string): string | undefined {
    const names = namesIn(this.folder).filter(
      (name) => name.startsWith(this.setup) && name.endsWith(`.${state}.taipan`),
    );
    return names.find((name) => this.isOwn(name)) ?? names[0];
  }

  read(name: string): Snapshot | undefined {
    return attempt(() => {
      const bytes = fs.readFileSync(path.join(this.folder, name));
      const content = bytes.subarray(DIGEST_LENGTH);
      const isWhole = bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(content);
      return isWhole ? (deserialize(content) as Snapshot) : undefined;
    });
  }

  markUsed(name: string): void {
    attempt(() => fs.utimesSync(path.join(this.folder, name), new Date(), new Date()));
  }

  /** Others see the whole file or none of it. Only the user may read it, as it quotes their code. */
  write(name: string, snapshot: Snapshot): void {
    const file = path.join(this.folder, name);
    const partial = `${file}.${process.pid}${Math.random().toString(36).slice(2)}`;
    attempt(() => {
      const content = serialize(snapshot);
      fs.mkdirSync(this.folder, { recursive: true });
      fs.writeFileSync(partial, digestOf(content), { flag: "wx", mode: 0o600 });
      fs.appendFileSync(partial, content);
      fs.renameSync(partial, file);
    });
    attempt(() => fs.rmSync(partial, { force: true }));
    this.prune();
  }

  private prune(): void {
    let [bytes, states] = [0, 0];
    for (const { name, size, time } of this.filesStartingWith("")) {
      const isKept = name.endsWith(".taipan")
        ? !(this.isOwn(name) && ++states > MAX_CACHED_STATES) && (bytes += size) <= MAX_CACHE_MEGABYTES * 2 ** 20
        : Date.now() - time < ABANDONED_FILE_MINUTES * 60_000;
      if (!isKept) attempt(() => fs.rmSync(path.join(this.folder, name)));
    }
  }

  /** The last used first. The folder may be one that the user has chosen, with other files in it. */
  private filesStartingWith(prefix: string): { name: string; size: number; time: number }[] {
    return namesIn(this.folder)
      .filter((name) => name.startsWith(prefix) && NAME.test(name))
      .flatMap((name) => {
        const found = attempt(() => fs.statSync(path.join(this.folder, name)));
        return found?.isFile() ? [{ name, size: found.size, time: found.mtimeMs }] : [];
      })
      .sort((a, b) => b.time - a.time);
  }
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
