import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import {
  createMessageConnection,
  FileChangeType,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { builtServer } from "./servers";

const markdown = ["markdown", "plaintext"];
const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

/** About what VS Code declares. */
export const FULL_CAPABILITIES = {
  window: { workDoneProgress: true },
  notebookDocument: { synchronization: {} },
  workspace: {
    configuration: true,
    workspaceFolders: true,
    applyEdit: true,
    workspaceEdit: { documentChanges: true },
    didChangeConfiguration: { dynamicRegistration: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
    diagnostics: { refreshSupport: true },
  },
  textDocument: {
    diagnostic: {},
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1, 2] } },
    hover: { contentFormat: markdown },
    completion: {
      completionItem: { labelDetailsSupport: true, documentationFormat: markdown, tagSupport: { valueSet: [1] } },
      completionItemKind: { valueSet: upTo(25) },
    },
    signatureHelp: {
      signatureInformation: {
        documentationFormat: markdown,
        parameterInformation: { labelOffsetSupport: true },
        activeParameterSupport: true,
      },
    },
    codeAction: {
      isPreferredSupport: true,
      codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "source"] } },
    },
    rename: { prepareSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    inlayHint: {},
    semanticTokens: {
      requests: { full: true, range: true },
      tokenTypes: [],
      tokenModifiers: [],
      formats: ["relative"],
    },
  },
};

function connectTo({ stdin, stdout }) {
  const reader = new StreamMessageReader(stdout);
  // A server that is stopped in mid-message would leave this timer repeating, and the tests' process would never exit.
  reader.partialMessageTimeout = 0;
  return createMessageConnection(reader, new StreamMessageWriter(stdin));
}

export interface EditorOptions {
  /** Written into a fresh temporary folder, which `stop` deletes. */
  files?: Record<string, string>;
  /** The workspace folders, relative to the temporary one. The default is that folder itself. */
  folders?: string[];
  /** The `taipan` section, or a function from a folder's name to it or to a promise of it. */
  settings?: object | ((folder: string) => unknown);
  capabilities?: object;
  /** Overrides for the parameters of `initialize`. `false` leaves the handshake to the test. */
  initialize?: object | false;
}

/**
 * An editor that speaks real LSP to a server of `servers.ts`. A file is named by its path in the temporary folder, or by a URI.
 *
 *     const editor = await Editor.start({ files: { "lib.py": "size = 1\n" } });
 *     const cursor = editor.type("a.py", "from lib import size\nsi$0ze\n");
 *     const { contents } = await editor.ask("hover", cursor);
 *     await editor.stop();
 */
export class Editor {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "taipan-lsp-")));
  readonly server;
  /** The server's requests and notifications that `next` has not taken, oldest first. */
  readonly inbox = [];
  serverCapabilities;
  private readonly connection;
  private readonly documents = new Map<string, TextDocument>();
  private readonly listeners = new Set<() => void>();
  private settings;

  constructor(startServer) {
    this.server = startServer(this.root);
    this.connection = connectTo(this.server);
  }

  static async start(
    {
      files = {},
      folders = [""],
      settings = {},
      capabilities = FULL_CAPABILITIES,
      initialize = {},
    }: EditorOptions = {},
    startServer = builtServer,
  ) {
    const editor = new Editor(startServer);
    editor.settings = settings;
    for (const [file, text] of Object.entries(files)) editor.writeQuietly(file, text);
    editor.listen();
    if (initialize === false) return editor;
    const workspaceFolders = folders.map((name) => ({ name, uri: editor.uri(name) }));
    const params = { processId: editor.server.parentId, rootUri: null, workspaceFolders, capabilities, ...initialize };
    editor.serverCapabilities = (await editor.request("initialize", params)).capabilities;
    editor.notify("initialized", {});
    return editor;
  }

  async stop() {
    await this.server.stop(this.connection);
    fs.rmSync(this.root, { recursive: true, force: true });
  }

  uri(file) {
    return /^[\w-]{2,}:/.test(file) ? file : URI.file(path.resolve(this.root, file)).toString();
  }

  /** The name of a URI's file: relative inside the temporary folder, absolute elsewhere. */
  fileOf(uri) {
    const full = uri.startsWith("file:") ? URI.parse(uri).fsPath : uri;
    return full.startsWith(this.root) ? path.relative(this.root, full) : full;
  }

  /** The buffer's text, or else the disk's. */
  text(file) {
    return this.documents.get(this.uri(file))?.getText() ?? fs.readFileSync(path.resolve(this.root, file), "utf8");
  }

  /** The text of a location, or of a range in a file. */
  textAt({ uri, range }, file = this.fileOf(uri)) {
    return TextDocument.create("", "", 0, this.text(file)).getText(range);
  }

  /**
   * Opens the file with this text (by default the disk's), or replaces its text if it is open. Returns the place of the
   * `$0` in it as parameters for `ask`; a second `$0` ends a range.
   */
  type(file, marked = this.text(file)) {
    const uri = this.uri(file);
    const parts = marked.split("$0");
    const text = parts.join("");
    const version = (this.documents.get(uri)?.version ?? 0) + 1;
    const document = TextDocument.create(uri, "python", version, text);
    this.documents.set(uri, document);
    if (version === 1)
      this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "python", version, text } });
    else this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });

    const start = document.positionAt(parts.length > 1 ? parts[0].length : 0);
    const end = parts.length > 2 ? document.positionAt(parts[0].length + parts[1].length) : start;
    return { textDocument: { uri }, position: start, range: { start, end } };
  }

  /** Sends incremental changes, each `{ range, text }`. */
  edit(file, ...contentChanges) {
    const document = this.documents.get(this.uri(file));
    TextDocument.update(document, contentChanges, document.version + 1);
    this.notify("textDocument/didChange", {
      textDocument: { uri: document.uri, version: document.version },
      contentChanges,
    });
  }

  close(file) {
    this.documents.delete(this.uri(file));
    this.notify("textDocument/didClose", { textDocument: { uri: this.uri(file) } });
  }

  /** Changes the disk, and says so as a file watcher would. */
  write(file, text) {
    const type = fs.existsSync(path.join(this.root, file)) ? FileChangeType.Changed : FileChangeType.Created;
    this.writeQuietly(file, text);
    this.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: this.uri(file), type }] });
  }

  delete(fileOrFolder) {
    fs.rmSync(path.join(this.root, fileOrFolder), { recursive: true });
    this.notify("workspace/didChangeWatchedFiles", {
      changes: [{ uri: this.uri(fileOrFolder), type: FileChangeType.Deleted }],
    });
  }

  configure(settings) {
    this.settings = settings;
    this.notify("workspace/didChangeConfiguration", { settings: null });
  }

  /** Sends `textDocument/<method>` about a file, or about a place that `type` returned. */
  ask(method, fileOrPlace, params = {}) {
    const place = typeof fileOrPlace === "string" ? { textDocument: { uri: this.uri(fileOrPlace) } } : fileOrPlace;
    return this.request(`textDocument/${method}`, { ...place, ...params });
  }

  /** The errors and warnings of a file. */
  async problems(file) {
    return (await this.ask("diagnostic", file)).items.filter(({ severity }) => severity <= 2);
  }

  /** Completions in the order in which an editor shows them. */
  async completions(place) {
    return (await this.ask("completion", place)).items.toSorted((a, b) => a.sortText.localeCompare(b.sortText));
  }

  fixes(file, diagnostic) {
    return this.ask("codeAction", file, {
      range: diagnostic.range,
      context: { diagnostics: [diagnostic], only: ["quickfix"] },
    });
  }

  /** The text that a file would have after these edits. */
  afterEdits(file, edits) {
    return TextDocument.applyEdits(TextDocument.create("", "", 0, this.text(file)), edits);
  }

  /** The text that each file would have after a workspace edit. */
  afterWorkspaceEdit({ changes, documentChanges }) {
    const entries =
      documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]) ?? Object.entries(changes);
    return Object.fromEntries(
      entries.map(([uri, edits]) => [this.fileOf(uri), this.afterEdits(this.fileOf(uri), edits)]),
    );
  }

  request(method, ...paramsAndToken) {
    return this.connection.sendRequest(method, ...paramsAndToken);
  }

  notify(method, params) {
    void this.connection.sendNotification(method, params);
  }

  /** Takes the parameters of the server's first such message from the inbox, waiting for one if need be. */
  next(method, matches = (_params) => true) {
    return new Promise((resolve) => {
      const look = () => {
        const index = this.inbox.findIndex((message) => message.method === method && matches(message.params));
        if (index < 0) return;
        this.listeners.delete(look);
        resolve(this.inbox.splice(index, 1)[0].params);
      };
      this.listeners.add(look);
      look();
    });
  }

  /** The next diagnostics that the server pushes for a file. */
  async pushed(file) {
    return (await this.next("textDocument/publishDiagnostics", ({ uri }) => uri === this.uri(file))).diagnostics;
  }

  assertNoErrorsLogged() {
    const errors = this.inbox.filter(({ method, params }) => method === "window/logMessage" && params.type === 1);
    assert.deepEqual(
      errors.map(({ params }) => params.message),
      [],
    );
  }

  private listen() {
    const receive = (method, params) => {
      this.inbox.push({ method, params });
      for (const listener of this.listeners) listener();
    };
    this.connection.onNotification(receive);
    this.connection.onUnhandledProgress((params) => receive("$/progress", params));
    this.connection.onRequest((method, params) => {
      receive(method, params);
      if (method !== "workspace/configuration") return null;
      const { settings } = this;
      return Promise.all(
        params.items.map(({ scopeUri = "" }) =>
          typeof settings === "function" ? settings(this.fileOf(scopeUri)) : settings,
        ),
      );
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  private writeQuietly(file, text) {
    fs.mkdirSync(path.dirname(path.join(this.root, file)), { recursive: true });
    fs.writeFileSync(path.join(this.root, file), text);
  }
}

/** Call it inside `describe`. Returns a way to start editors that are stopped after each test. */
export function editors(startServer = builtServer) {
  const started = [];
  afterEach(() => Promise.all(started.splice(0).map((editor) => editor.stop())));
  return async (options?: EditorOptions) => {
    const editor = await Editor.start(options, startServer);
    started.push(editor);
    return editor;
  };
}

export function range(startLine, startCharacter, endLine = startLine, endCharacter = startCharacter) {
  return { start: { line: startLine, character: startCharacter }, end: { line: endLine, character: endCharacter } };
}

/** Each diagnostic as `line: code`, with lines counted from zero. */
export function brief(diagnostics) {
  return diagnostics.map(({ range, code }) => `${range.start.line}: ${code}`);
}
