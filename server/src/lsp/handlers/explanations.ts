import { RequestType } from "vscode-languageserver/node";
import { explanationOf } from "../../project/explanations";
import { bundledFile } from "../../project/stubs/stub-pack";
import type { ClientFeatures } from "../capabilities";
import { uriOf } from "../document";
import { EXPLAIN_COMMAND, EXPLAIN_REQUEST, type ExplainParams } from "../protocol";
import { onRequest } from "../requests";
import type { Session } from "../session";

const EXPLAIN = new RequestType<ExplainParams, string | null, void>(EXPLAIN_REQUEST);

export function handleExplanations(session: Session): void {
  onRequest(session, EXPLAIN, ["code"], ({ code }) => {
    const explanation = explanationOf(code);
    return explanation ? `# \`${code}\`\n\n${explanation.markdown}\n` : null;
  });
}

/** The manual ships with the server, so the link needs no network. */
export function linkToExplanation({ commands }: ClientFeatures, code: string): string {
  return commands.includes(EXPLAIN_COMMAND)
    ? `command:${EXPLAIN_COMMAND}?${encodeURIComponent(JSON.stringify([code]))}`
    : `${uriOf(bundledFile("diagnostics.md"))}#${code}`;
}
