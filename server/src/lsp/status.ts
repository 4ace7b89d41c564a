import { DiagnosticSeverity, MessageType, Range, ShowMessageNotification } from "vscode-languageserver/node";
import { missingPackagesOf } from "../ide/diagnostics/missing-packages";
import { formatVersion } from "../syntax/version";
import { uriOf } from "./document";
import { type Status, STATUS_NOTIFICATION } from "./protocol";
import type { Session } from "./session";

/** Tells the editor which Python each open document is checked against, and what is wrong with the project's settings. */
export function reportStatus(session: Session): void {
  const sendStatuses = statusSender(session);
  const sendProblems = problemSender(session);
  let isDue = false;
  session.onChange(async (change) => {
    const isTyping = change.kind === "edited" && !session.openFiles.get(change.path)?.isNotebook;
    if (isTyping || isDue) return;
    isDue = true;
    await session.scheduler.quiet();
    isDue = false;
    sendStatuses();
    sendProblems();
  });
}

function statusSender({ connection, client, folders, openFiles }: Session): () => void {
  let sent = new WeakMap<object, string>();
  return () => {
    const previous = sent;
    sent = new WeakMap();
    for (const [path, { documents }] of openFiles) {
      // This also has the project's settings read, so that their problems are known.
      const { workspace } = folders.of(path);
      const { target, environment } = workspace.projectOf(path);
      for (const document of client.wantsStatus ? documents : []) {
        const missing = missingPackagesOf(workspace, path);
        const version = environment?.version ?? target.version;
        const status: Status = {
          uri: document.uri,
          pythonVersion: formatVersion(target.version),
          environment: environment?.prefix,
          environmentVersion: version === target.version ? undefined : formatVersion(version),
          missingPackages: missing.length > 0 ? missing : undefined,
        };
        sent.set(document, JSON.stringify(status));
        if (previous.get(document) !== sent.get(document))
          void connection.sendNotification(STATUS_NOTIFICATION, status);
      }
    }
  };
}

/** A problem in a settings file is a diagnostic there. One in the editor's own settings is a message, shown once. */
function problemSender({ connection, folders }: Session): () => void {
  let files = new Set<string>();
  let messages = new Set<string>();
  return () => {
    const problems = folders.workspaces.flatMap((workspace) => {
      for (const folder of workspace.options.folders) workspace.baselines.baselineIn(folder);
      return [...workspace.problems(), ...workspace.baselines.problems];
    });
    const [earlierFiles, earlierMessages] = [files, messages];
    files = new Set(problems.flatMap(({ path }) => path ?? []));
    messages = new Set(problems.flatMap(({ path, message }) => (path === undefined ? [message] : [])));

    for (const file of new Set([...earlierFiles, ...files])) {
      const diagnostics = problems
        .filter(({ path }) => path === file)
        .map(({ line, severity, message }) => ({
          range: Range.create(line, 0, line + 1, 0),
          severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
          source: "taipan",
          message,
        }));
      void connection.sendDiagnostics({ uri: uriOf(file), diagnostics });
    }
    for (const message of messages) {
      if (!earlierMessages.has(message))
        void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    }
  };
}
