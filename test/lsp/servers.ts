// The two ways for a test to have a language server.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { PassThrough } from "node:stream";
import { serve } from "../../server/src/lsp/server";

const COMMAND = path.join(__dirname, "../../dist/cli.js");

/** The command as it ships. For tests of its start and its end, of timing, of settings and of the disk. */
export function builtServer(cwd) {
  const child = spawn(process.execPath, [COMMAND, "server", "--stdio"], { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit").then(([code]) => code);
  const stop = (connection) => {
    connection.dispose();
    child.kill();
    return exited;
  };
  return { stdin: child.stdin, stdout: child.stdout, parentId: process.pid, exited, stop };
}

/** The same handlers on the same protocol, but in this process, whose code is warm. For tests of features. */
export function localServer() {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  serve({ input: stdin, output: stdout });
  // Ending its input would end this process. Left alone, it finishes what it was doing, and is collected.
  return { stdin, stdout, parentId: null, stop() {} };
}
