import { ProjectCache } from "../project/cache/project-cache";
import { usualShelfFolder } from "../project/cache/shelf";
import type { StoredDiagnostic } from "../project/cache/snapshot";
import type { Project } from "../project/project";
import type { Change, Session } from "./session";

/**
 * The cache between runs gives a session a head start: each project's index, and the diagnostics of files until they have
 * been checked. Those are no substitute for the check, which is what learns of the edits that bear on them.
 */
export class SessionCache {
  /** Those whose projects have not changed since they were opened. */
  private readonly current = new Map<Project, ProjectCache>();
  private readonly opened = new WeakSet<Project>();
  private readonly stored = new WeakSet<Project>();
  private readonly asked = new Set<string>();
  private readonly listeners: ((path: string) => void)[] = [];

  constructor(private readonly session: Session) {}

  /** The listener hears of each file whose diagnostics have come from the cache, and must see that it is checked. */
  onServed(listener: (path: string) => void): void {
    this.listeners.push(listener);
  }

  notice(change: Change): void {
    for (const [project, cache] of this.current) {
      if (change.kind !== "opened" || !cache.hasSeen(change.path)) this.current.delete(project);
    }
    if (change.kind === "opened") this.of(change.path);
  }

  /** Only the first time that it is asked for a file. */
  takeDiagnostics(path: string): readonly StoredDiagnostic[] | undefined {
    const diagnostics = this.asked.has(path) ? undefined : this.of(path)?.diagnosticsOf(path);
    this.asked.add(path);
    if (diagnostics) for (const listener of this.listeners) listener(path);
    return diagnostics;
  }

  /** Stores the index of the file's project for the next session, once, if much of it was not in the cache. */
  storeIndex(path: string): void {
    const { workspace } = this.session.folders.of(path);
    const project = workspace.projectOf(path);
    if (this.stored.has(project) || !ProjectCache.lacksIndexOf(project)) return;
    this.stored.add(project);
    void this.session.scheduler.quiet().then(() => {
      const cache = new ProjectCache(workspace, project, usualShelfFolder());
      cache.store([cache.takeSnapshot()]);
    });
  }

  private of(path: string): ProjectCache | undefined {
    const { workspace } = this.session.folders.of(path);
    const project = workspace.projectOf(path);
    if (!this.opened.has(project)) this.current.set(project, new ProjectCache(workspace, project, usualShelfFolder()));
    this.opened.add(project);
    return this.current.get(project);
  }
}
