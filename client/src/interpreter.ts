import { PVSC_EXTENSION_ID, PythonExtension } from "@vscode/python-extension";
import {
  commands,
  ConfigurationTarget,
  Disposable,
  extensions,
  type QuickPickItem,
  RelativePattern,
  Uri,
  window,
  workspace,
  type WorkspaceFolder,
} from "vscode";
import type { ConfigurationRequest } from "vscode-languageclient/node";

/** Microsoft's Python extension, if it is installed. Its choice can be a program in the workspace, so it needs trust. */
async function pythonExtension(): Promise<PythonExtension | undefined> {
  if (!workspace.isTrusted || !extensions.getExtension(PVSC_EXTENSION_ID)) return undefined;
  return PythonExtension.api().catch(() => undefined);
}

export function onPythonExtensionChoice(listener: () => void): Disposable {
  let subscription: Disposable | undefined;
  const subscribe = async () => {
    const python = await pythonExtension();
    subscription ??= python?.environments.onDidChangeActiveEnvironmentPath(listener);
  };
  void subscribe();
  return Disposable.from(
    extensions.onDidChange(() => subscribe().then(listener)),
    workspace.onDidGrantWorkspaceTrust(subscribe),
    new Disposable(() => subscription?.dispose()),
  );
}

/** Answers the server's request for settings, with the Python extension's interpreter where `taipan.python` is empty. */
export const withInterpreter: ConfigurationRequest.MiddlewareSignature = async (params, token, next) => {
  const sections = await next(params, token);
  if (!Array.isArray(sections)) return sections;
  return Promise.all(
    params.items.map(async ({ section, scopeUri }, index) => {
      const settings = sections[index] as { python?: string } | null;
      if (section !== "taipan" || settings?.python) return settings;
      const scope = scopeUri ? Uri.parse(scopeUri) : undefined;
      const chosen = (await pythonExtension())?.environments.getActiveEnvironmentPath(scope).path;
      // A bare "python" is that extension's way of saying that nothing has been chosen.
      return chosen && chosen !== "python" ? { ...settings, python: chosen } : settings;
    }),
  );
};

interface Choice extends QuickPickItem {
  /** The setting's new value: empty to clear it, `undefined` to leave it alone. */
  readonly choose: () => Thenable<string | undefined> | string;
}

export async function selectInterpreter(): Promise<void> {
  if (!workspace.isTrusted) {
    void window.showWarningMessage("Trust this workspace to choose an interpreter for it.");
    return;
  }
  const document = window.activeTextEditor?.document;
  const folder = (document && workspace.getWorkspaceFolder(document.uri)) ?? workspace.workspaceFolders?.[0];
  const settings = workspace.getConfiguration("taipan", folder);
  const current = settings.get<string>("python");
  const hasPythonExtension = (await pythonExtension()) !== undefined;
  if (hasPythonExtension && !current) return commands.executeCommand("python.setInterpreter");

  const choices: Choice[] = [
    {
      label: "Automatic",
      description: hasPythonExtension ? "Follow the Python extension" : "The project's environment, or else PATH",
      choose: () => "",
    },
    ...(folder ? await environmentsIn(folder) : []).map((path) => ({ label: path, choose: () => path })),
    {
      label: "Enter a path…",
      choose: () => window.showInputBox({ prompt: "The path of an interpreter or an environment", value: current }),
    },
  ];
  const choice = await window.showQuickPick(choices, {
    placeHolder: `Interpreter for Taipan: ${current || "automatic"}`,
  });
  const path = await choice?.choose();
  if (path === undefined) return;
  await settings.update(
    "python",
    path || undefined,
    folder ? ConfigurationTarget.WorkspaceFolder : ConfigurationTarget.Global,
  );
}

async function environmentsIn(folder: WorkspaceFolder): Promise<string[]> {
  const markers = await workspace.findFiles(new RelativePattern(folder, "{*,*/*,*/*/*}/pyvenv.cfg"), null);
  return markers.map((marker) => workspace.asRelativePath(Uri.joinPath(marker, ".."), false)).sort();
}
