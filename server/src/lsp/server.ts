import { Console } from "node:console";
import type { Readable, Writable } from "node:stream";
import type { Connection, InitializeResult } from "vscode-languageserver/node";
import { clientFeatures, serverCapabilities } from "./capabilities";
import { connectToEditor, describeError } from "./connection";
import { handleCodeActions } from "./handlers/code-actions";
import { handleCompletions } from "./handlers/completions";
import { handleDiagnostics } from "./handlers/diagnostics";
import { handleExplanations } from "./handlers/explanations";
import { handleFolding } from "./handlers/folding";
import { handleHierarchies } from "./handlers/hierarchies";
import { handleHover } from "./handlers/hover";
import { handleIndentation } from "./handlers/indentation";
import { handleInlayHints } from "./handlers/inlay-hints";
import { handleNavigation } from "./handlers/navigation";
import { handleRefactorings } from "./handlers/refactorings";
import { handleRename } from "./handlers/rename";
import { handleSelections } from "./handlers/selections";
import { handleSemanticTokens } from "./handlers/semantic-tokens";
import { handleSignatureHelp } from "./handlers/signature-help";
import { handleSymbols } from "./handlers/symbols";
import { Publisher } from "./publisher";
import { Session } from "./session";
import { reportStatus } from "./status";
import { followEditor } from "./sync";

declare const TAIPAN_VERSION: string;

const HANDLERS = [
  handleDiagnostics,
  handleHover,
  handleCompletions,
  handleCodeActions,
  handleNavigation,
  handleRename,
  handleRefactorings,
  handleSymbols,
  handleSignatureHelp,
  handleInlayHints,
  handleSemanticTokens,
  handleFolding,
  handleHierarchies,
  handleSelections,
  handleIndentation,
  handleExplanations,
];

interface Streams {
  readonly input: Readable;
  readonly output: Writable;
}

/** Gives the process over to serving LSP, until the editor says to exit, or goes away. */
export function startServer(streams: Streams): void {
  // Anything else on stdout would corrupt the stream.
  globalThis.console = new Console(process.stderr);
  const connection = serve(streams);
  process.on("unhandledRejection", (error) => connection.console.error(describeError(error)));
}

export function serve({ input, output }: Streams): Connection {
  const connection = connectToEditor(input, output);
  connection.onInitialize((params): InitializeResult => {
    const session = new Session(connection, clientFeatures(params));
    input.on("data", () => session.scheduler.noticeInput());
    const publisher = new Publisher(session);
    session.onChange((change) => publisher.notice(change));
    reportStatus(session);
    followEditor(session, params);
    for (const handle of HANDLERS) handle(session);
    connection.console.info(`Taipan ${TAIPAN_VERSION} has started, on Node ${process.versions.node}.`);
    return {
      capabilities: serverCapabilities(session.client),
      serverInfo: { name: "Taipan", version: TAIPAN_VERSION },
    };
  });
  connection.listen();
  return connection;
}
