import { performance } from "node:perf_hooks";
import { isTerminal, write } from "./terminal";

/** A check that ends sooner than this shows nothing. */
const FIRST_DELAY_MS = 500;
const INTERVAL_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** A count of files on the terminal's last line. */
export class Progress {
  private isShown = false;
  private nextTime = isTerminal("stderr") ? performance.now() + FIRST_DELAY_MS : Infinity;

  constructor(private readonly total: number) {}

  show(done: number): void {
    if (performance.now() < this.nextTime) return;
    this.nextTime = performance.now() + INTERVAL_MS;
    this.isShown = true;
    write("stderr", `${CLEAR_LINE}Checking ${done} of ${this.total} files`);
  }

  finish(): void {
    if (this.isShown) write("stderr", CLEAR_LINE);
  }
}
