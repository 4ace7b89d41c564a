/** Not every editor watches files, none watches beyond its folders, and word of a change takes a while to arrive. */
import { LSPErrorCodes, ResponseError } from "vscode-languageserver/node";
import type { ScanReach } from "../project/workspace";
import type { Session } from "./session";

/** Nobody notices a scan this short. A longer one is followed by a pause this many times as long as the excess. */
const FREE_SCAN_MS = 2;
const PAUSE_FACTOR = 100;

/** Nobody leaves the editor, changes a file and is back at typing in less time. */
const TYPING_PAUSE_MS = 1000;

/** Thrown in place of an edit to a file that is no longer as it was read. */
export class OutdatedFileError extends ResponseError {
  constructor(readonly path: string) {
    super(LSPErrorCodes.ContentModified, `${path} has changed on disk.`);
    // The base class resets the prototype to its own.
    Object.setPrototypeOf(this, OutdatedFileError.prototype);
  }
}

/** Tells the session of changes on disk that the editor has not announced. */
export class DiskScanner {
  private nextScanAt = 0;
  private lastScanAt = -Infinity;

  constructor(private readonly session: Session) {}

  /** For opening, saving, and answers that must rest on the files as they are. */
  scanEverywhere(): void {
    this.scan("everywhere");
  }

  /** For typing and asking. In a large project it lets some turns pass. */
  scanIfDue(): void {
    if (performance.now() >= this.nextScanAt)
      this.scan(this.session.client.watchesFiles ? "outsideFolders" : "outsidePackages");
  }

  /** For the help that is asked for at each keystroke. */
  scanAfterPause(): void {
    if (performance.now() - this.lastScanAt >= TYPING_PAUSE_MS) this.scanIfDue();
  }

  private scan(reach: ScanReach): void {
    const start = performance.now();
    const changes = this.session.folders.workspaces.flatMap((workspace) => workspace.findDiskChanges(reach));
    const end = (this.lastScanAt = performance.now());
    if (reach !== "everywhere") this.nextScanAt = end + Math.max(0, end - start - FREE_SCAN_MS) * PAUSE_FACTOR;
    if (changes.length > 0) this.session.noticeDiskChanges(changes);
  }
}
