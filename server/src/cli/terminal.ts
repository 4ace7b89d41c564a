import { parentPort, workerData } from "node:worker_threads";

export type Stream = "stdout" | "stderr";

/** What the launcher tells the thread that it starts. */
export interface ThreadData {
  readonly isTerminal: Readonly<Record<Stream, boolean>>;
}

/** What the thread sends back. */
export interface Output {
  readonly stream: Stream;
  readonly text: string;
}

/** A thread's own `process.stdout` holds text back while the thread is busy, so the launcher does the writing. */
export function write(stream: Stream, text: string): void {
  if (text !== "") parentPort?.postMessage({ stream, text } satisfies Output);
}

export function isTerminal(stream: Stream): boolean {
  return (workerData as ThreadData).isTerminal[stream] && process.env.TERM !== "dumb";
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
