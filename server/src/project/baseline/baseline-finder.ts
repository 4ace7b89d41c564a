import path from "node:path";
import type { DiskStamps } from "../files/disk-stamps";
import { kindOnDisk } from "../files/file-system";
import { ancestorsOf } from "../files/paths";
import type { SettingsProblem } from "../settings/settings-file";
import { Baseline } from "./baseline";
import { BASELINE_FILE_NAME, readBaselineFile } from "./baseline-file";

/** Finds and reads baselines, each once. The nearest one above a file governs it, up to the repository's top. */
export class BaselineFinder {
  /** Why the baselines that were looked for so far cannot be used. Such a one hides nothing. */
  readonly problems: SettingsProblem[] = [];
  private readonly byFolder = new Map<string, Baseline | undefined>();

  constructor(private readonly stamps: DiskStamps) {}

  baselineFor(file: string): Baseline | undefined {
    return path.isAbsolute(file) ? this.baselineIn(path.dirname(file)) : undefined;
  }

  baselineIn(folder: string): Baseline | undefined {
    if (!this.byFolder.has(folder)) this.byFolder.set(folder, this.search(folder));
    return this.byFolder.get(folder);
  }

  /** The highest folder whose baseline could govern the file. */
  topAbove(file: string): string {
    return ancestorsOf(file).slice(1).find(isTop) ?? file;
  }

  /** Files have come or gone. */
  noticeEntries(): void {
    for (const baseline of this.byFolder.values()) baseline?.forgetVanished();
  }

  private search(folder: string): Baseline | undefined {
    const file = path.join(folder, BASELINE_FILE_NAME);
    if (kindOnDisk(file) === undefined) return isTop(folder) ? undefined : this.baselineIn(path.dirname(folder));
    this.stamps.noteSetUpFile(file);
    const content = readBaselineFile(file);
    if (!("message" in content)) return new Baseline(file, content);
    this.problems.push(content);
    return undefined;
  }
}

function isTop(folder: string): boolean {
  return path.dirname(folder) === folder || kindOnDisk(path.join(folder, ".git")) !== undefined;
}
