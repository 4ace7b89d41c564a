import fs from "node:fs";

/** Differs once a file's content or a folder's entries do, or another has taken its name. Empty for what is missing. */
function stampOf(target: string): string {
  try {
    const found = fs.statSync(target, { throwIfNoEntry: false });
    return found ? `${found.ino} ${found.size} ${found.mtimeMs} ${found.ctimeMs}` : "";
  } catch {
    return "";
  }
}

/** When the file or folder last changed, by the clock of its file system. */
export const changeTimeIn = (stamp: string): number => Number(stamp.slice(stamp.lastIndexOf(" ") + 1));

/** The state of each file and folder when it was first read, by which a change is found that nobody has announced. */
export class DiskStamps {
  private readonly stamps = new Map<string, string>();
  private readonly setUpFiles = new Set<string>();

  /** Call it before reading, so that a change during the read shows. */
  note(target: string): string {
    const stamp = this.stamps.get(target) ?? stampOf(target);
    this.stamps.set(target, stamp);
    return stamp;
  }

  /** Whether the target has this stamp, and had it when it was first read. */
  hasAlwaysHad(target: string, stamp: string): boolean {
    const wasNoted = this.stamps.has(target);
    return this.note(target) === stamp && (!wasNoted || stampOf(target) === stamp);
  }

  /** For a file that shapes whole projects, such as their settings. */
  noteSetUpFile(file: string): void {
    this.note(file);
    this.setUpFiles.add(file);
  }

  isSetUpFile(file: string): boolean {
    return this.setUpFiles.has(file);
  }

  /** The paths that have changed, among those that are `wanted`. Each change is given once. */
  takeChanged(wanted: (target: string) => boolean): string[] {
    const changed = [...this.stamps].filter(([target, stamp]) => wanted(target) && stampOf(target) !== stamp);
    for (const [target] of changed) this.stamps.set(target, stampOf(target));
    return changed.map(([target]) => target);
  }

  clear(): void {
    this.stamps.clear();
    this.setUpFiles.clear();
  }
}
