import path from "node:path";
import { PVSC_EXTENSION_ID, PythonExtension } from "@vscode/python-extension";
import {
  commands,
  ConfigurationTarget,
  Disposable,
  extensions,
  type QuickPickItem,
  Uri,
  window,
  workspace,
} from "vscode";
import type { ConfigurationRequest } from "vscode-languageclient/node";
import { environmentsFor } from "./environments";

const EXTRA_PATHS = "python.analysis.extraPaths";

/** Microsoft's Python extension, if it is installed. Its choice can be a program in the workspace, so it needs trust. */
async function pythonExtension(): Promise<PythonExtension | undefined> {
  if (!workspace.isTrusted || !extensions.getExtension(PVSC_EXTENSION_ID)) return undefined;
  return PythonExtension.api().catch(() => undefined);
}

export function onPythonExtensionChoice(listener: () => void): Disposable {
  let subscription: Disposable | undefined;
  const subscribe = async () => {
    const python = await pythonExtension();
    subscription ??=
      python &&
      Disposable.from(
        python.environments.onDidChangeActiveEnvironmentPath(listener),
        python.environments.onDidEnvironmentVariablesChange(listener),
      );
  };
  void subscribe();
  return Disposable.from(
    extensions.onDidChange(() => subscribe().then(listener)),
    workspace.onDidGrantWorkspaceTrust(subscribe),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(EXTRA_PATHS) && listener()),
    new Disposable(() => subscription?.dispose()),
  );
}

/** Answers the server's request for settings, with what the user has set up for the Python extension. */
export const withInterpreter: ConfigurationRequest.MiddlewareSignature = async (params, token, next) => {
  const sections = await next(params, token);
  if (!Array.isArray(sections)) return sections;
  return Promise.all(
    params.items.map(async ({ section, scopeUri }, index) => {
      const settings = sections[index] as object | null;
      if (section !== "taipan") return settings;
      const scope = scopeUri ? Uri.parse(scopeUri) : undefined;
      // That extension picks an interpreter when the user has not, so the server must know whose choice it is.
      return { ...settings, fallbackPython: await choiceOfPython(scope), extraPaths: await extraPathsOf(scope) };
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
  const choices: Choice[] = [
    {
      label: "Automatic",
      description: hasPythonExtension
        ? "The Python extension's environment, or else the project's"
        : "The project's environment, or else PATH",
      choose: () => "",
    },
    ...(await environmentsFor(folder)).map(({ path: label, version }) => ({
      label,
      description: version && `Python ${version}`,
      choose: () => label,
    })),
    ...(hasPythonExtension ? [{ label: "Choose with the Python extension…", choose: chooseWithPython }] : []),
    {
      label: "Enter a path…",
      choose: () => window.showInputBox({ prompt: "The path of an interpreter or an environment", value: current }),
    },
  ];
  const choice = await window.showQuickPick(choices, {
    placeHolder: `Interpreter for Taipan: ${current || "automatic"}`,
  });
  const chosen = await choice?.choose();
  if (chosen === undefined) return;
  await settings.update(
    "python",
    chosen || undefined,
    folder ? ConfigurationTarget.WorkspaceFolder : ConfigurationTarget.Global,
  );
}

/** Clears `taipan.python`, which would outrank the choice. */
async function chooseWithPython(): Promise<string> {
  await commands.executeCommand("python.setInterpreter");
  return "";
}

async function choiceOfPython(scope: Uri | undefined): Promise<string | undefined> {
  const chosen = (await pythonExtension())?.environments.getActiveEnvironmentPath(scope).path;
  // A bare "python" is that extension's way of saying that it has found none.
  return chosen === "python" ? undefined : chosen;
}

/** From Pylance's setting, and from the `PYTHONPATH` of the Python extension's `.env` file. */
async function extraPathsOf(scope: Uri | undefined): Promise<string[]> {
  if (!workspace.isTrusted) return [];
  const listed: unknown = workspace.getConfiguration(undefined, scope).get(EXTRA_PATHS);
  const variable = (await pythonExtension())?.environments.getEnvironmentVariables(scope).PYTHONPATH;
  const paths: unknown[] = [...(Array.isArray(listed) ? listed : []), ...(variable?.split(path.delimiter) ?? [])];
  return paths.filter((each) => typeof each === "string").filter(Boolean);
}
