import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
  WatchKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { WATCHED_FILES } from "../project/settings/set-up-files";
import { valueAt } from "../project/settings/settings-file";
import { Document, pathOf, uriOf } from "./document";
import { Notebook } from "./notebook";
import type { Session } from "./session";
import { readSettings } from "./settings";

/** Applies the editor's notifications to the session: texts, notebooks, the disk, folders and settings. */
export function followEditor(session: Session, params: InitializeParams): void {
  const { connection, client } = session;
  followTexts(session);
  followNotebooks(session);
  followDisk(session);
  const startSettings = followSettings(session, params);

  connection.onInitialized(() => {
    startSettings();
    if (client.registersConfiguration) {
      void connection.client.register(DidChangeConfigurationNotification.type, { section: "taipan" });
    }
    if (client.watchesFiles) {
      // When a folder is moved or deleted, editors report the folder alone, and no pattern tells folders from files.
      const folders = { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete };
      const watchers = [...WATCHED_FILES.map((globPattern) => ({ globPattern })), folders];
      void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
    }
  });
}

function inTurn<Params>(session: Session, handle: (params: Params) => void): (params: Params) => Promise<void> {
  return (params) => session.scheduler.inTurn(() => handle(params));
}

interface TextBuffer {
  readonly path: string;
  readonly text: TextDocument;
}

function followTexts(session: Session): void {
  const { connection } = session;
  const buffers = new Map<string, TextBuffer>();
  const publish = ({ path, text }: TextBuffer) =>
    session.setFile(path, { text: text.getText(), isNotebook: false, documents: [new Document(path, text, "open")] });

  connection.onDidOpenTextDocument(
    inTurn(session, ({ textDocument: { uri, languageId, version, text } }) => {
      if (typeof text !== "string") throw new Error("The document has no `text`.");
      const buffer = { path: session.pathOf(uri), text: TextDocument.create(uri, languageId, version, text) };
      buffers.set(uri, buffer);
      publish(buffer);
    }),
  );
  connection.onDidChangeTextDocument(
    inTurn(session, ({ textDocument: { uri, version }, contentChanges }) => {
      const buffer = buffers.get(uri);
      if (!buffer) throw new Error(`${uri} is not open.`);
      try {
        TextDocument.update(buffer.text, contentChanges, version);
      } finally {
        // The changes before a malformed one have been applied.
        publish(buffer);
      }
    }),
  );
  connection.onDidCloseTextDocument(
    inTurn(session, ({ textDocument: { uri } }) => {
      const closed = buffers.get(uri);
      if (!closed) return;
      buffers.delete(uri);
      const underOtherName = [...buffers.values()].find(({ path }) => path === closed.path);
      if (underOtherName) publish(underOtherName);
      else session.closeFile(closed.path);
    }),
  );
}

function followNotebooks(session: Session): void {
  const { synchronization } = session.connection.notebooks;
  const notebooks = new Map<string, Notebook>();
  const publish = (notebook: Notebook) => session.setFile(notebook.path, { ...notebook.join(), isNotebook: true });

  synchronization.onDidOpenNotebookDocument(
    inTurn(session, ({ notebookDocument: { uri, cells }, cellTextDocuments }) => {
      const notebook = new Notebook(session.pathOf(uri), cells, cellTextDocuments);
      notebooks.set(uri, notebook);
      publish(notebook);
    }),
  );
  synchronization.onDidChangeNotebookDocument(
    inTurn(session, ({ notebookDocument: { uri }, change }) => {
      const notebook = notebooks.get(uri);
      if (!notebook) throw new Error(`${uri} is not open.`);
      notebook.change(change);
      publish(notebook);
    }),
  );
  synchronization.onDidCloseNotebookDocument(
    inTurn(session, ({ notebookDocument: { uri } }) => {
      const notebook = notebooks.get(uri);
      notebooks.delete(uri);
      if (notebook) session.closeFile(notebook.path);
    }),
  );
}

const DISK_CHANGES = {
  [FileChangeType.Created]: "created",
  [FileChangeType.Changed]: "changed",
  [FileChangeType.Deleted]: "deleted",
} as const;

function followDisk(session: Session): void {
  const { connection } = session;
  connection.onDidChangeWatchedFiles(
    inTurn(session, ({ changes }) => {
      session.noticeDiskChanges(
        changes.map(({ uri, type }) => ({ path: session.pathOf(uri), kind: DISK_CHANGES[type] })),
      );
    }),
  );
  connection.onDidSaveTextDocument(inTurn(session, () => session.disk.scanEverywhere()));
}

/** Messages wait from now until the settings are in. Returns what to call once the editor can be asked for them. */
function followSettings(session: Session, params: InitializeParams): () => void {
  const { workspaceFolders, rootUri, rootPath } = params;
  const { connection, client, scheduler } = session;
  const root = rootUri ?? (rootPath ? uriOf(rootPath) : undefined);
  let folderUris = workspaceFolders?.map(({ uri }) => uri) ?? (root ? [root] : []);
  const initialSection = valueAt(params.initializationOptions, "taipan");
  let pushedSection: unknown;
  let latestLoad = 0;
  let complaints = new Set<string>();

  const fetchSections = async (scopes: readonly (string | undefined)[]): Promise<unknown[]> => {
    if (!client.configuration) return [];
    const items = scopes.map((scopeUri) => ({ section: "taipan", ...(scopeUri && { scopeUri }) }));
    return connection.workspace.getConfiguration(items).catch((error: Error) => {
      connection.console.warn(`The editor gave no settings, so the defaults hold: ${error.message}`);
      return [];
    });
  };
  const load = async () => {
    const release = scheduler.hold();
    const thisLoad = ++latestLoad;
    try {
      const onDisk = folderUris.filter((uri) => pathOf(uri) !== uri);
      const scopes = onDisk.length > 0 ? onDisk : [undefined];
      const sections = await fetchSections(scopes);
      if (thisLoad !== latestLoad) return;
      const earlier = complaints;
      complaints = new Set();
      session.configure(
        scopes.map((uri, index) => ({
          path: uri && pathOf(uri),
          settings: readSettings(sections?.[index] ?? pushedSection ?? initialSection, (message) =>
            complaints.add(message),
          ),
        })),
      );
      for (const message of complaints) {
        if (!earlier.has(message))
          void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
      }
    } finally {
      release();
    }
  };

  connection.onDidChangeConfiguration((change) => {
    pushedSection = valueAt(change, "settings", "taipan");
    return load();
  });
  const releaseStart = scheduler.hold();
  return () => {
    void load().finally(releaseStart);
    if (!client.folders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = new Set([...removed, ...added].map(({ uri }) => pathOf(uri)));
      folderUris = [...folderUris.filter((uri) => !gone.has(pathOf(uri))), ...added.map(({ uri }) => uri)];
      void load();
    });
  };
}
