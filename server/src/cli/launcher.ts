// The `taipan` command. It runs the bundle on a thread of its own, because that is the one way to get a larger stack
// and young generation on every system without starting Node twice.
import fs from "node:fs";
import path from "node:path";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { MIN_ADDRESS_SPACE_MEGABYTES, THREAD_LIMITS } from "../limits";
import type { Output } from "./terminal";

function startThread(): void {
  if (addressSpaceMegabytes() < MIN_ADDRESS_SPACE_MEGABYTES) {
    process.stderr.write(
      "taipan: Node needs more virtual memory than `ulimit -v` allows; raise it to 2000000 or more\n",
    );
    process.exit(2);
  }
  const argv = process.argv.slice(2);
  const isServer = argv[0] === "server";
  // Opening the standard streams takes milliseconds, so it waits until the thread is starting. No flag of V8 is set
  // before that, either: the thread would then compile Node's own modules afresh.
  const worker = new Worker(__filename, { argv, resourceLimits: THREAD_LIMITS, stdout: true, stderr: true });
  worker.stdout.pipe(process.stdout);
  worker.stderr.pipe(process.stderr);
  let hasFailed = false;
  if (isServer)
    process.stdin.on("data", (chunk) => worker.postMessage(chunk)).on("end", () => worker.postMessage(null));
  worker.on("message", ({ stream, text }: Output) => process[stream].write(text));
  worker.on("error", (error: NodeJS.ErrnoException) => {
    hasFailed = true;
    const advice = "out of memory; allow more with NODE_OPTIONS=--max-old-space-size=8192, or check fewer files";
    process.stderr.write(`taipan: ${error.code === "ERR_WORKER_OUT_OF_MEMORY" ? advice : (error.stack ?? error)}\n`);
  });
  worker.on("exit", (code) => {
    process.exitCode = hasFailed ? 2 : code;
    if (isServer) process.stdin.destroy();
  });
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // EPIPE is no fault: a reader such as `head` may leave early.
    if (error.code !== "EPIPE") {
      process.stderr.write(`taipan: cannot write the output: ${error.message}\n`);
      process.exit(2);
    }
    // A single check goes on to its exit code, but these two would never end.
    if (isServer) process.exit(1);
    if (argv.includes("--watch")) process.exit(0);
  });
  // There is nowhere to say that stderr has failed, and the results do not depend on it.
  process.stderr.on("error", () => undefined);
}

/** Only Linux both enforces a limit and tells it. */
function addressSpaceMegabytes(): number {
  const limits = fs.existsSync("/proc/self/limits") ? fs.readFileSync("/proc/self/limits", "utf8") : "";
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity) / 2 ** 20;
}

/** The build wraps each bundle in a function. */
function runBundle(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- so that the main thread does not load what it needs
  const { compileBundle } = require("./code-cache") as typeof import("./code-cache");
  const bundle = path.join(__dirname, process.argv[2] === "server" ? "server.js" : "taipan.js");
  // Only a command's further threads are given data.
  const script = compileBundle(bundle, { mayWrite: !workerData });
  (script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
}

if (isMainThread) startThread();
else runBundle();
