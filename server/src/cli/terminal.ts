import { PassThrough, type Readable, Writable } from "node:stream";
import { isatty } from "node:tty";
import { parentPort } from "node:worker_threads";

export type Stream = "stdout" | "stderr";

/** What the thread sends to the launcher. */
export interface Output {
  readonly stream: Stream;
  readonly text: string | Uint8Array;
}

/** A thread's own `process.stdout` holds text back while the thread is busy, so the launcher does the writing. */
export function write(stream: Stream, text: string): void {
  if (text !== "") parentPort?.postMessage({ stream, text } satisfies Output);
}

/** Standard input and output by way of the launcher. A thread's own streams wait for it after every chunk. */
export function relayedStreams(): { input: Readable; output: Writable } {
  const input = new PassThrough();
  parentPort?.on("message", (chunk: Uint8Array | null) => (chunk ? input.write(chunk) : input.end()));
  const output = new Writable({
    write(chunk: Buffer, _, done) {
      // A small buffer is a view of a large pool, all of which would be copied.
      parentPort?.postMessage({ stream: "stdout", text: new Uint8Array(chunk) } satisfies Output);
      done();
    },
  });
  return { input, output };
}

export function isTerminal(stream: Stream): boolean {
  return isatty(stream === "stdout" ? 1 : 2) && process.env.TERM !== "dumb";
}

export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal("stdout");
}

/** Keeps the user's text from acting on the terminal, or reordering the line: one mark for each control character. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (control) =>
    control < " " ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : "\ufffd",
  );
}

/** A reason why the command cannot run, in one line. */
export class UsageError extends Error {}
