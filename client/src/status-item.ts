import {
  Disposable,
  type DocumentSelector,
  languages,
  type LanguageStatusItem,
  LanguageStatusSeverity,
  window,
  workspace,
} from "vscode";
import type { Status } from "../../server/src/lsp/protocol";

/** Shows the Python version and environment of the active file: in a monorepo they differ from file to file. */
export class StatusItem implements Disposable {
  private readonly item: LanguageStatusItem;
  private readonly subscriptions: Disposable;
  private readonly reports = new Map<string, Status>();
  /** Stands in until the report on a newly opened file arrives, so that the item does not flicker. */
  private latest: Status | undefined;
  private isRunning = true;

  constructor(documents: DocumentSelector) {
    this.item = languages.createLanguageStatusItem("taipan.status", documents);
    this.item.name = "Taipan";
    this.subscriptions = Disposable.from(
      this.item,
      window.onDidChangeActiveTextEditor(() => this.show()),
      workspace.onDidCloseTextDocument(({ uri }) => this.reports.delete(uri.toString())),
    );
    this.show();
  }

  record(status: Status): void {
    this.reports.set(status.uri, status);
    this.latest = status;
    this.show();
  }

  setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    if (!isRunning) {
      this.reports.clear();
      this.latest = undefined;
    }
    this.show();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private show(): void {
    const { item } = this;
    const status = this.reports.get(window.activeTextEditor?.document.uri.toString() ?? "") ?? this.latest;
    item.busy = this.isRunning && !status;
    if (status) {
      item.text = `Taipan: Python ${status.pythonVersion}`;
      item.detail = status.environment ? workspace.asRelativePath(status.environment) : "No environment found";
      item.severity = status.environment ? LanguageStatusSeverity.Information : LanguageStatusSeverity.Warning;
      item.command = { title: "Select Interpreter", command: "taipan.selectInterpreter" };
    } else if (this.isRunning) {
      item.text = "Taipan";
      item.detail = "Starting";
      item.severity = LanguageStatusSeverity.Information;
      item.command = { title: "Show Log", command: "taipan.showLog" };
    } else {
      item.text = "Taipan";
      item.detail = "The server has stopped";
      item.severity = LanguageStatusSeverity.Error;
      item.command = { title: "Restart", command: "taipan.restart" };
    }
  }
}
