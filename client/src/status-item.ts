import {
  type Command,
  Disposable,
  type DocumentSelector,
  languages,
  type LanguageStatusItem,
  LanguageStatusSeverity,
  StatusBarAlignment,
  window,
  workspace,
} from "vscode";
import { SELECT_INTERPRETER_COMMAND, type Status } from "../../server/src/lsp/protocol";

/** Shows the Python version and environment of the active file: in a monorepo they differ from file to file. */
export class StatusItem implements Disposable {
  private readonly item: LanguageStatusItem;
  /** The language item is hidden behind `{}`, so this one says on screen that Taipan is there, and what it lacks. */
  private readonly button = window.createStatusBarItem("taipan.button", StatusBarAlignment.Right);
  private readonly subscriptions: Disposable;
  private readonly reports = new Map<string, Status>();
  /** Stands in until the report on a newly opened file arrives, so that the item does not flicker. */
  private latest: Status | undefined;
  private isRunning = true;

  constructor(documents: DocumentSelector) {
    this.item = languages.createLanguageStatusItem("taipan.status", documents);
    this.item.name = "Taipan";
    this.button.name = "Taipan";
    this.subscriptions = Disposable.from(
      this.item,
      this.button,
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
    const { item, button } = this;
    const document = window.activeTextEditor?.document;
    const status = this.reports.get(document?.uri.toString() ?? "") ?? this.latest;
    const { text, detail, severity, command, trouble } = status ? lookOf(status) : this.isRunning ? STARTING : STOPPED;
    Object.assign(item, { text, detail, severity, command, busy: this.isRunning && !status });
    button.text = trouble ? `$(warning) Taipan: ${trouble}` : "Taipan";
    button.tooltip = `${text}\n${detail}`;
    button.command = command;
    if (document?.languageId === "python") button.show();
    else button.hide();
  }
}

interface Look {
  readonly text: string;
  readonly detail: string;
  readonly severity: LanguageStatusSeverity;
  readonly command: Command;
  /** A few words for the status bar, when something needs the user. */
  readonly trouble?: string | undefined;
}

const STARTING: Look = {
  text: "Taipan",
  detail: "Starting",
  severity: LanguageStatusSeverity.Information,
  command: { title: "Show Log", command: "taipan.showLog" },
};

const STOPPED: Look = {
  text: "Taipan",
  detail: "The server has stopped",
  severity: LanguageStatusSeverity.Error,
  command: { title: "Restart", command: "taipan.restart" },
  trouble: "stopped",
};

function lookOf({ pythonVersion, environment, environmentVersion, missingPackages = [] }: Status): Look {
  const [missing, ...others] = missingPackages;
  const more = others.length > 0 ? ` and ${others.length} more` : "";
  const trouble = environment ? missing && `${missing}${more} not installed` : "no environment";
  const details = [
    environment ? workspace.asRelativePath(environment) : "No environment found",
    environmentVersion && `code is checked for Python ${pythonVersion}`,
    missing && `declared, but not installed: ${missingPackages.join(", ")}`,
  ];
  return {
    text: `Taipan: Python ${environmentVersion ?? pythonVersion}`,
    detail: details.filter(Boolean).join("; "),
    severity: trouble ? LanguageStatusSeverity.Warning : LanguageStatusSeverity.Information,
    command: { title: "Select Interpreter", command: SELECT_INTERPRETER_COMMAND },
    trouble,
  };
}
