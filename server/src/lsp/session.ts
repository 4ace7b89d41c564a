import { isAbsolute } from "node:path";
import type { Connection, Location } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { DiskChange, Workspace } from "../project/workspace";
import type { Span } from "../syntax/tree";
import { SessionCache } from "./cache";
import type { ClientFeatures } from "./capabilities";
import { DiskScanner } from "./disk";
import { Document, pathOf, uriOf } from "./document";
import { type Folder, Folders } from "./folders";
import { Scheduler } from "./scheduler";

/** A file, untitled buffer or notebook that the editor has open. */
export interface OpenFile {
  readonly text: string;
  readonly isNotebook: boolean;
  readonly documents: readonly Document[];
}

export type Change =
  | { readonly kind: "opened" | "edited" | "closed"; readonly path: string; readonly affected: ReadonlySet<string> }
  | { readonly kind: "disk"; readonly changes: readonly DiskChange[]; readonly affected: ReadonlySet<string> }
  | { readonly kind: "settings" };

/** What one editor has open, kept in step with the engine's workspaces. */
export class Session {
  readonly folders: Folders;
  readonly scheduler = new Scheduler({ nodes: () => this.revision, offsets: () => this.changeCount });
  readonly disk = new DiskScanner(this);
  readonly cache = new SessionCache(this);
  private readonly files = new Map<string, OpenFile>();
  private readonly documents = new Map<string, Document>();
  private readonly closedDocuments = new WeakMap<object, Document>();
  private readonly listeners: ((change: Change) => void)[] = [];
  private changeCount = 0;

  constructor(
    readonly connection: Connection,
    readonly client: ClientFeatures,
  ) {
    this.folders = new Folders(client.isTrusted);
  }

  get openFiles(): ReadonlyMap<string, OpenFile> {
    return this.files;
  }

  onChange(listener: (change: Change) => void): void {
    this.listeners.push(listener);
  }

  configure(folders: readonly Folder[]): void {
    for (const workspace of this.folders.configure(folders)) {
      for (const [path, { text, isNotebook }] of this.files) workspace.open(path, text, { isNotebook });
    }
    this.announce({ kind: "settings" });
  }

  /** Opens the file, or replaces its text. */
  setFile(path: string, file: OpenFile): void {
    if (!this.files.has(path)) this.disk.scanEverywhere();
    // A client that pulls diagnostics is about to ask for them, and there is a scan for that.
    else if (!this.client.pullsDiagnostics) this.disk.scanIfDue();
    const wasOpen = this.forget(path);
    this.files.set(path, file);
    for (const document of file.documents) this.documents.set(document.uri, document);
    const { text, isNotebook } = file;
    const affected = this.tell((workspace) =>
      wasOpen ? workspace.update(path, text) : workspace.open(path, text, { isNotebook }),
    );
    this.announce({ kind: wasOpen ? "edited" : "opened", path, affected });
  }

  closeFile(path: string): void {
    if (this.forget(path))
      this.announce({ kind: "closed", path, affected: this.tell((workspace) => workspace.close(path)) });
  }

  noticeDiskChanges(changes: readonly DiskChange[]): void {
    this.announce({ kind: "disk", changes, affected: this.tell((workspace) => workspace.noticeDiskChanges(changes)) });
  }

  /** The name under which the engine knows a file, which a symbolic link can make differ from the editor's. */
  pathOf(uri: string): string {
    const path = pathOf(uri);
    return this.folders.of(path).workspace.canonical(path);
  }

  /** A file that is not open is read from the disk. */
  documentAt(uri: string): Document | undefined {
    const open = this.documents.get(uri);
    if (open) return open;
    const path = this.pathOf(uri);
    return isAbsolute(path) ? this.documentsOf(this.folders.of(path).workspace, path)[0] : undefined;
  }

  isCurrent(document: Document): boolean {
    return document.state === "open" ? this.documents.get(document.uri) === document : !this.files.has(document.path);
  }

  documentsOf(workspace: Workspace, path: string): readonly Document[] {
    const open = this.files.get(path);
    if (open) return open.documents;
    const source = workspace.analysisOf(path)?.file.source;
    let document = source && this.closedDocuments.get(source);
    if (!document) {
      const text = TextDocument.create(uriOf(workspace.pathOnDisk(path)), "python", 0, source?.text ?? "");
      document = new Document(path, text, "closed");
      if (source) this.closedDocuments.set(source, document);
    }
    return [document];
  }

  documentHolding(workspace: Workspace, path: string, offset: number): Document | undefined {
    return this.documentsOf(workspace, path).findLast(({ span }) => span.start <= offset);
  }

  locate(workspace: Workspace, { path, span }: { path: string; span: Span }): Location | undefined {
    const document = this.documentHolding(workspace, path, span.start);
    return document && { uri: document.uri, range: document.rangeOf(span) };
  }

  private get revision(): number {
    return this.folders.workspaces.reduce((sum, { revision }) => sum + revision, this.changeCount);
  }

  private forget(path: string): boolean {
    for (const { uri } of this.files.get(path)?.documents ?? []) this.documents.delete(uri);
    return this.files.delete(path);
  }

  /** Every workspace hears of every file, since one folder may import from another. */
  private tell(action: (workspace: Workspace) => readonly string[]): Set<string> {
    return new Set(this.folders.workspaces.flatMap(action));
  }

  private announce(change: Change): void {
    this.changeCount++;
    this.cache.notice(change);
    for (const listener of this.listeners) listener(change);
  }
}
