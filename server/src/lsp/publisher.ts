import { setImmediate as nextTurn } from "node:timers/promises";
import type { WorkDoneProgressServerReporter } from "vscode-languageserver/node";
import { diagnosticsInSteps } from "../ide/diagnostics/diagnostics";
import { describeError } from "./connection";
import { type DocumentDiagnostics, reportOn } from "./diagnostics";
import type { Change, Session } from "./session";

/** Fewer files are checked before a progress bar could be read. */
const MIN_FILES_FOR_PROGRESS = 10;

/**
 * Keeps up to date what the editor does not ask for by itself. Diagnostics are pushed for open files when the client
 * cannot pull, and for closed files in workspace mode. For the rest, the client is told when to ask again.
 */
export class Publisher {
  private readonly staleOpen = new Set<string>();
  private readonly staleClosed = new Set<string>();
  /** The files of the folders that are in workspace mode. */
  private covered = new Set<string>();
  private isCoverageStale = false;
  /** For each path, the documents where pushed diagnostics are showing. */
  private readonly showing = new Map<string, string[]>();
  private readonly busy = new Set<"open" | "closed" | "refresh">();

  constructor(private readonly session: Session) {
    session.cache.onServed((path) => this.checkAfterAll(path));
  }

  /** The file's diagnostics have come from the cache. */
  private checkAfterAll(path: string): void {
    const { client, connection, folders, openFiles, scheduler } = this.session;
    if (!openFiles.has(path) || !client.pullsDiagnostics) return this.markStale([path]);
    const check = () => diagnosticsInSteps(folders.of(path).workspace, path);
    const pause = () => scheduler.quiet();
    pause()
      .then(() => scheduler.run(check, pause))
      .then(() => this.askForRefresh())
      .catch((error: unknown) => connection.console.error(`Checking ${path} failed: ${describeError(error)}`));
  }

  notice(change: Change): void {
    const { openFiles, client } = this.session;
    let outdatesOthers: boolean;
    if (change.kind === "settings") {
      this.isCoverageStale = true;
      this.markStale([...openFiles.keys(), ...this.covered]);
      outdatesOthers = openFiles.size > 0;
    } else if (change.kind === "disk") {
      // An edited settings file may include other files than before.
      this.isCoverageStale ||= change.changes.some(({ kind, path }) => kind !== "changed" || !/\.pyi?$/.test(path));
      this.markStale(change.affected);
      this.markStale(change.changes.map(({ path }) => path));
      outdatesOthers = [...change.affected].some((path) => openFiles.has(path));
    } else {
      const { kind, path, affected } = change;
      if (kind === "closed" ? !this.covered.has(path) : client.pullsDiagnostics) this.publish(path, new Map());
      this.markStale([path, ...affected]);
      const hasOtherCells = kind === "edited" && openFiles.get(path)?.isNotebook === true;
      outdatesOthers = hasOtherCells || [...affected].some((other) => other !== path && openFiles.has(other));
    }

    if (outdatesOthers)
      this.start(
        "refresh",
        () => this.session.scheduler.quiet(),
        () => this.askForRefresh(),
      );
    this.resume();
  }

  private markStale(paths: Iterable<string>): void {
    const { openFiles, client } = this.session;
    for (const path of paths) {
      if (openFiles.has(path)) {
        if (!client.pullsDiagnostics) this.staleOpen.add(path);
      } else if (this.covered.has(path)) this.staleClosed.add(path);
    }
  }

  private resume(): void {
    if (this.staleOpen.size > 0)
      this.start(
        "open",
        () => this.checkOpenFiles(),
        () => this.resume(),
      );
    if (this.staleClosed.size > 0 || this.isCoverageStale)
      this.start(
        "closed",
        () => this.checkClosedFiles(),
        () => this.resume(),
      );
  }

  /** Starts a job unless it is under way. */
  private start(job: "open" | "closed" | "refresh", work: () => Promise<void>, then: () => void): void {
    if (this.busy.has(job)) return;
    this.busy.add(job);
    void work().finally(() => {
      this.busy.delete(job);
      then();
    });
  }

  private async checkOpenFiles(): Promise<void> {
    // Edits that arrived together are checked once.
    await nextTurn();
    for (const path of this.staleOpen) await this.check(path, this.staleOpen, nextTurn);
  }

  private async checkClosedFiles(): Promise<void> {
    const pause = async () => {
      do await this.session.scheduler.quiet();
      while (this.busy.has("open"));
    };
    await pause();
    if (this.isCoverageStale) this.listCoveredFiles();

    const progress = this.staleClosed.size >= MIN_FILES_FOR_PROGRESS ? await this.beginProgress() : undefined;
    let done = 0;
    let percentage = 0;
    for (const path of this.staleClosed) {
      await pause();
      if (this.isCoverageStale) this.listCoveredFiles();
      if (progress?.token.isCancellationRequested) this.staleClosed.clear();
      if (!this.staleClosed.has(path)) continue;
      await this.check(path, this.staleClosed, pause);
      const total = ++done + this.staleClosed.size;
      const reached = Math.floor((100 * done) / total);
      if (reached > percentage) progress?.report((percentage = reached), `${done} of ${total} files`);
    }
    progress?.done();
  }

  private async beginProgress(): Promise<WorkDoneProgressServerReporter | undefined> {
    const { connection, client } = this.session;
    const progress = client.progress
      ? await connection.window.createWorkDoneProgress().catch(() => undefined)
      : undefined;
    progress?.begin("Taipan is checking", 0, undefined, true);
    return progress;
  }

  private listCoveredFiles(): void {
    this.isCoverageStale = false;
    const { folders, openFiles } = this.session;
    const wanted = folders.all.filter(({ settings }) => settings.diagnosticMode === "workspace");
    const files = [...new Set(wanted.map(({ workspace }) => workspace))].flatMap((workspace) => workspace.listFiles());
    const before = this.covered;
    this.covered = new Set(files.filter((path) => wanted.includes(folders.of(path))));
    this.markStale([...this.covered].filter((path) => !before.has(path) && !openFiles.has(path)));
    for (const path of before) {
      if (this.covered.has(path) || openFiles.has(path)) continue;
      this.staleClosed.delete(path);
      this.publish(path, new Map());
    }
  }

  private async check(path: string, stale: Set<string>, pause: () => Promise<void>): Promise<void> {
    const { session } = this;
    const isWanted = () => (session.openFiles.has(path) ? !session.client.pullsDiagnostics : this.covered.has(path));
    const publish = (report: DocumentDiagnostics) => this.publish(path, report);
    try {
      await session.scheduler.run(function* () {
        stale.delete(path);
        if (isWanted()) publish(yield* reportOn(session, path));
      }, pause);
    } catch (error) {
      session.connection.console.error(`Checking ${path} failed: ${describeError(error)}`);
    }
  }

  private publish(path: string, report: DocumentDiagnostics): void {
    const { connection, client, openFiles } = this.session;
    const cleared = new Set(this.showing.get(path));
    // An open document hears after every edit, even that all is well, so that a client can tell when a check is done.
    const open = client.pullsDiagnostics ? [] : (openFiles.get(path)?.documents ?? []);
    const documents = new Set([...open, ...report.keys()]);
    for (const { uri } of documents) cleared.delete(uri);
    // These go first: the client may know one of them as another spelling of a document that is about to be filled.
    for (const uri of cleared) void connection.sendDiagnostics({ uri, diagnostics: [] });
    for (const document of documents) {
      const { uri, version } = document;
      void connection.sendDiagnostics({ uri, version: version ?? undefined, diagnostics: report.get(document) ?? [] });
    }
    if (report.size > 0)
      this.showing.set(
        path,
        [...report.keys()].map(({ uri }) => uri),
      );
    else this.showing.delete(path);
  }

  private askForRefresh(): void {
    const { client, connection } = this.session;
    const { diagnostics, inlayHint, semanticTokens } = connection.languages;
    if (client.pullsDiagnostics && client.refreshesDiagnostics) void diagnostics.refresh();
    if (client.refreshesInlayHints) void inlayHint.refresh();
    if (client.refreshesSemanticTokens) void semanticTokens.refresh();
  }
}
