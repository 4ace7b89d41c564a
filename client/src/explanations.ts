/** The link on a diagnostic's code opens that code's entry of the manual, as a page beside the editor. */
import { commands, Disposable, Uri, workspace } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { EXPLAIN_COMMAND, EXPLAIN_REQUEST, type ExplainParams } from "../../server/src/lsp/protocol";

const SCHEME = "taipan-manual";

export function showExplanations(client: LanguageClient): Disposable {
  return Disposable.from(
    workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query: code }) =>
        client.sendRequest<string | null>(EXPLAIN_REQUEST, { code } satisfies ExplainParams),
    }),
    commands.registerCommand(EXPLAIN_COMMAND, (code: string) =>
      commands.executeCommand(
        "markdown.showPreviewToSide",
        Uri.from({ scheme: SCHEME, path: `/${code}.md`, query: code }),
      ),
    ),
  );
}
