// The least of an editor that every checker's server will talk to, with one file open.
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type Diagnostic, type MessageConnection } from "vscode-languageserver/node";
import { type Checker, EDITOR_SETTINGS } from "./checkers";
import type { Corpus } from "./corpus";
import { scratchFolder, variablesWith } from "./tools";

const CAPABILITIES = {
  workspace: { configuration: true, workspaceFolders: true },
  textDocument: {
    diagnostic: { dynamicRegistration: true },
    hover: { contentFormat: ["markdown"] },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  },
};

export class Editor {
  private readonly server: ChildProcessWithoutNullStreams;
  private readonly connection: MessageConnection;
  private readonly uri: string;
  private version = 1;

  private constructor(checker: Checker, { root, file }: Corpus, cache: string) {
    const [program = "", ...args] = [...checker.command(), ...checker.serverArguments];
    this.server = spawn(program, args, { cwd: root, env: variablesWith(cache) });
    this.server.stderr.resume();
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.uri = pathToFileURL(file).href;
  }

  static async open(
    checker: Checker,
    corpus: Corpus,
    { cache = scratchFolder(), diagnosticMode = "openFiles" } = {},
  ): Promise<Editor> {
    const editor = new Editor(checker, corpus, cache);
    const { connection, uri } = editor;
    const settings: Record<string, unknown> = {
      ...EDITOR_SETTINGS,
      taipan: { ...EDITOR_SETTINGS.taipan, diagnosticMode },
    };
    connection.onRequest((method: string, params: unknown) =>
      method === "workspace/configuration"
        ? (params as { items: { section?: string }[] }).items.map(({ section = "" }) => settings[section] ?? null)
        : null,
    );
    connection.listen();
    const rootUri = pathToFileURL(corpus.root).href;
    const workspaceFolders = [{ uri: rootUri, name: "root" }];
    await connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri,
      workspaceFolders,
      capabilities: CAPABILITIES,
    });
    await connection.sendNotification("initialized", {});
    const textDocument = { uri, languageId: "python", version: 1, text: corpus.text };
    await connection.sendNotification("textDocument/didOpen", { textDocument });
    return editor;
  }

  type(text: string): Promise<void> {
    const textDocument = { uri: this.uri, version: ++this.version };
    return this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  }

  ask<Answer>(request: string, params: object): Promise<Answer> {
    return this.connection.sendRequest(`textDocument/${request}`, { textDocument: { uri: this.uri }, ...params });
  }

  async errors(): Promise<Diagnostic[]> {
    const { items } = await this.ask<{ items: Diagnostic[] }>("diagnostic", {});
    return items.filter(({ severity }) => severity === 1);
  }

  megabytes(): number {
    return Number(execFileSync("ps", ["-o", "rss=", "-p", String(this.server.pid)], { encoding: "utf8" })) / 1024;
  }

  close(): void {
    this.connection.dispose();
    this.server.kill();
  }
}
