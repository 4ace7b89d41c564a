/** Works a slow refactoring out on a thread with a workspace of its own, so that no keystroke waits for it. */
import path from "node:path";
import { Worker } from "node:worker_threads";
import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver/node";
import type { Refusal } from "../ide/navigation/rename";
import type { Plan } from "../ide/refactorings/refactoring";
import { carryOut, type Offered } from "../ide/refactorings/refactorings";
import { THREAD_LIMITS } from "../limits";
import { Workspace } from "../project/workspace";
import type { Span } from "../syntax/tree";

interface Task {
  readonly path: string;
  readonly span: Span;
  readonly offered: Offered;
}

export type RefactoringJob = Task & Pick<Workspace, "options" | "buffers">;

export async function carryOutOnThread(
  { options, buffers }: Workspace,
  task: Task,
  token: CancellationToken,
): Promise<Plan | Refusal> {
  const job: RefactoringJob = { ...task, options, buffers };
  const worker = new Worker(path.join(__dirname, "cli.js"), {
    argv: ["server"],
    workerData: { job },
    resourceLimits: THREAD_LIMITS,
  });
  try {
    return await new Promise((resolve, reject) => {
      worker.once("message", resolve).once("error", reject);
      token.onCancellationRequested(() => reject(new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.")));
    });
  } finally {
    void worker.terminate();
  }
}

export function runRefactoringJob({ options, buffers, path, span, offered }: RefactoringJob): Plan | Refusal {
  const workspace = new Workspace(options);
  for (const [file, { text, isNotebook }] of buffers) workspace.open(file, text, { isNotebook });
  return carryOut(workspace, path, span, offered);
}
