import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { kindOnDisk } from "../project/files/file-system";
import { isWithin } from "../project/files/paths";
import { causeOf } from "../project/files/source-encoding";
import type { DiskChange, Workspace } from "../project/workspace";
import { isTerminal, printable, write } from "./terminal";

/** A save or a checkout is many events; they are gathered for this long. */
const SETTLE_MS = 80;
/** Some changes raise no event, such as those on a network drive, so the disk is also looked at this often. */
const POLL_MS = 2000;
const CLEAR_SCREEN = "\x1b[2J\x1b[H";

/** Runs `check` now, and again after each change that can alter its result. */
export function watch(workspace: Workspace, paths: readonly string[] | undefined, check: () => void): void {
  const watchers = new Map<string, fs.FSWatcher>();
  const pending = new Map<string, DiskChange>();
  let files: readonly string[] = [];
  let hasWarned = false;

  function notice(target: string, event: fs.WatchEventType): void {
    if (pending.size === 0) setTimeout(recheck, SETTLE_MS);
    if (event === "change" && pending.has(target)) return;
    const kind = event === "change" ? "changed" : kindOnDisk(target) ? "created" : "deleted";
    pending.set(target, { path: target, kind });
    if (kind !== "changed") stopWatching(target);
  }

  // A watcher follows the old folder, not its name.
  function stopWatching(replaced: string): void {
    for (const [folder, watcher] of watchers) {
      if (!isWithin(folder, replaced)) continue;
      watcher.close();
      watchers.delete(folder);
    }
  }

  // Watching each folder that was read, and not whole trees, leaves out environments and ignored folders.
  function watchNewFolders(): void {
    for (const folder of workspace.foldersRead()) {
      if (watchers.has(folder) || kindOnDisk(folder) !== "directory") continue;
      try {
        const watcher = fs.watch(folder, (event, name) => {
          // This is how a folder reports that it has itself been moved or deleted.
          if (event === "rename" && name === path.basename(folder)) stopWatching(folder);
          notice(path.join(folder, name ?? ""), event);
        });
        watchers.set(
          folder,
          watcher.on("error", () => notice(folder, "rename")),
        );
      } catch (error) {
        if (hasWarned || (error as NodeJS.ErrnoException).code === "EACCES") continue;
        hasWarned = true;
        write("stderr", `taipan: ${printable(`Cannot watch ${folder}: ${causeOf(error)}`)}\n`);
      }
    }
  }

  function run(): void {
    if (isTerminal("stdout")) write("stdout", CLEAR_SCREEN);
    // Watch the user's folders first, so that an edit made during a long check is not missed.
    files = workspace.listFiles(paths);
    watchNewFolders();
    check();
    watchNewFolders();
    write("stderr", "Watching for changes. Press Ctrl+C to stop.\n");
  }

  function recheck(): void {
    const changes = [...pending.values(), ...workspace.findDiskChanges("everywhere")];
    pending.clear();
    if (changes.length === 0) return;
    const { revision } = workspace;
    workspace.noticeDiskChanges(changes);
    // Listing also reads a replaced folder again, so that it is watched again.
    if (workspace.revision !== revision || !isDeepStrictEqual(workspace.listFiles(paths), files)) run();
    else watchNewFolders();
  }

  run();
  setInterval(() => pending.size === 0 && recheck(), POLL_MS);
}
