import { commands, type ExtensionContext, window, workspace } from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, State, TransportKind } from "vscode-languageclient/node";
import {
  EXPLAIN_COMMAND,
  type InitializationOptions,
  SELECT_INTERPRETER_COMMAND,
  type Status,
  STATUS_NOTIFICATION,
} from "../../server/src/lsp/protocol";
import { showExplanations } from "./explanations";
import { onPythonExtensionChoice, selectInterpreter, withInterpreter } from "./interpreter";
import { hoverForSelection, revealType } from "./reveal-type";
import { StatusItem } from "./status-item";

const DOCUMENTS = ["file", "untitled", "vscode-notebook-cell"].map((scheme) => ({ scheme, language: "python" }));

let running: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("Taipan", { log: true });
  const status = new StatusItem(DOCUMENTS);
  const client: LanguageClient = new LanguageClient(
    "taipan",
    "Taipan",
    // A module is run by the editor's own Node, so users need none installed.
    { module: context.asAbsolutePath("dist/cli.js"), args: ["server"], transport: TransportKind.stdio },
    {
      documentSelector: DOCUMENTS,
      outputChannel: log,
      initializationOptions: (): InitializationOptions => ({
        trusted: workspace.isTrusted,
        status: true,
        plainMessages: true,
        lineLinks: true,
        commands: [SELECT_INTERPRETER_COMMAND, EXPLAIN_COMMAND],
      }),
      markdown: { isTrusted: false, supportHtml: false },
      middleware: {
        workspace: { configuration: withInterpreter },
        provideHover: async (document, position, token, next) =>
          (await hoverForSelection(client, document, position, token)) ?? next(document, position, token),
      },
    },
  );
  running = client;

  const restart = () => (client.isRunning() ? client.restart() : client.start());
  const settingsChanged = () => {
    if (client.isRunning()) void client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  };

  context.subscriptions.push(
    log,
    status,
    client.onNotification(STATUS_NOTIFICATION, (report: Status) => status.record(report)),
    client.onDidChangeState(({ newState }) =>
      status.setRunning(newState === State.Running || newState === State.Starting),
    ),
    onPythonExtensionChoice(settingsChanged),
    showExplanations(client),
    workspace.onDidGrantWorkspaceTrust(restart),
    commands.registerCommand("taipan.revealType", () => revealType(client)),
    commands.registerCommand(SELECT_INTERPRETER_COMMAND, selectInterpreter),
    commands.registerCommand("taipan.restart", restart),
    commands.registerCommand("taipan.showLog", () => log.show()),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await running?.dispose();
}
