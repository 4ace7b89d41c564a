// The entry point of `taipan server`. It has a bundle of its own, so that the other commands load no editor's code.
import "../project/workspace";
import { parentPort, workerData } from "node:worker_threads";
import { type RefactoringJob, runRefactoringJob } from "../lsp/refactoring-thread";
import { startServer } from "../lsp/server";
import { addServerCommand, createProgram, runProgram } from "./program";
import { relayedStreams } from "./terminal";
import { tuneV8 } from "./v8-flags";

const program = createProgram();
addServerCommand(program).action(() => startServer(relayedStreams()));
tuneV8();
const { job } = (workerData ?? {}) as { job?: RefactoringJob };
if (job) parentPort?.postMessage(runRefactoringJob(job));
else runProgram(program);
