import fs from "node:fs";
import path from "node:path";
import { kindOnDisk } from "../project/files/file-system";
import { causeOf } from "../project/files/source-encoding";
import type { DiskChange, Workspace } from "../project/workspace";
import { isTerminal, printable, write } from "./terminal";

/** A save or a checkout is many events; they are gathered for this long. */
const SETTLE_MS = 80;
const CLEAR_SCREEN = "\x1b[2J\x1b[H";

/** Runs `check` now, and again after each change that can alter its result. */
export function watch(workspace: Workspace, paths: readonly string[] | undefined, check: () => void): void {
  const watchers = new Map<string, fs.FSWatcher>();
  const pending = new Map<string, DiskChange>();
  let hasWarned = false;

  function notice(target: string, event: fs.WatchEventType): void {
    if (pending.size === 0) setTimeout(recheck, SETTLE_MS);
    if (event === "change" && pending.has(target)) return;
    const kind = event === "change" ? "changed" : kindOnDisk(target) ? "created" : "deleted";
    pending.set(target, { path: target, kind });
    if (kind === "changed") return;
    // A watcher follows the old folder, not its name.
    for (const [folder, watcher] of watchers) {
      if (folder !== target && !folder.startsWith(target + path.sep)) continue;
      watcher.close();
      watchers.delete(folder);
    }
  }

  // Watching each folder that was read, and not whole trees, leaves out environments and ignored folders.
  function watchNewFolders(): void {
    for (const folder of workspace.foldersRead()) {
      if (watchers.has(folder) || kindOnDisk(folder) !== "directory") continue;
      try {
        const watcher = fs.watch(folder, (event, name) => notice(path.join(folder, name ?? ""), event));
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
    workspace.listFiles(paths);
    watchNewFolders();
    check();
    watchNewFolders();
    write("stderr", "Watching for changes. Press Ctrl+C to stop.\n");
  }

  function recheck(): void {
    const changes = [...pending.values()];
    pending.clear();
    const { revision } = workspace;
    workspace.noticeDiskChanges(changes);
    if (workspace.revision !== revision) run();
    else watchNewFolders();
  }

  run();
}
