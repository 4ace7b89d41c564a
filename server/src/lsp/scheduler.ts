import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Steps } from "../ide/semantics/steps";

/** A message takes about three turns of the event loop to be read and answered, and each may wait for one slice. */
const SLICE_MS = 5;
/** Background work waits for this long a pause in the editor's messages, which come in bursts while someone types. */
const QUIET_MS = 50;

/** What work holds over a pause. Any edit outdates nodes, even one that is only tried. Offsets outlast those. */
export type Holding = "nodes" | "offsets";

/** Decides what runs when: messages in order once the settings are in, long work in slices, the rest when all is quiet. */
export class Scheduler {
  private holds = 0;
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private lastBusy = 0;

  constructor(private readonly revisions: Readonly<Record<Holding, () => number>>) {}

  /** Keeps messages waiting until the function that it returns is called. */
  hold(): () => void {
    this.holds++;
    return () => {
      this.holds--;
      while (this.holds === 0 && this.waiting.length > 0) this.waiting.shift()?.();
    };
  }

  /** Handles a message after those that came before it: at once, unless there is a hold. */
  inTurn<T>(handle: () => T | Promise<T>): Promise<T> {
    const run = async () => {
      this.running++;
      try {
        return await handle();
      } finally {
        this.running--;
        this.lastBusy = performance.now();
      }
    };
    return this.holds === 0 ? run() : new Promise((resolve) => this.waiting.push(() => resolve(run())));
  }

  /**
   * Runs long work, pausing between slices, and starts it afresh if the workspace changed meanwhile. Steps that end by
   * turning offsets into positions therefore do so on the text that the offsets came from. `pause` throws to give up.
   */
  async run<T>(start: () => Steps<T>, pause: () => Promise<void> = nextTurn, holding: Holding = "nodes"): Promise<T> {
    const revisionNow = this.revisions[holding];
    let steps = start();
    for (let sliceEnd = performance.now() + SLICE_MS; ;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (performance.now() < sliceEnd) continue;
      const revision = revisionNow();
      await pause();
      if (revisionNow() !== revision) steps = start();
      sliceEnd = performance.now() + SLICE_MS;
    }
  }

  /** Background work stops at a message's first bytes, and so does not take a slice from each turn of reading it. */
  noticeInput(): void {
    this.lastBusy = performance.now();
  }

  async quiet(): Promise<void> {
    await nextTurn();
    while (this.holds > 0 || this.running > 0 || performance.now() - this.lastBusy < QUIET_MS)
      await sleep(QUIET_MS / 2);
  }
}
