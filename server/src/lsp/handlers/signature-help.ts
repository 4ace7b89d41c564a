import { SignatureHelpRequest, type SignatureInformation } from "vscode-languageserver/node";
import { type Signature, signatureHelpAt } from "../../ide/navigation/signature-help";
import { type ClientFeatures, documentationIn } from "../capabilities";
import { onDocumentRequest } from "../requests";
import type { Session } from "../session";

export function handleSignatureHelp(session: Session): void {
  onDocumentRequest(session, SignatureHelpRequest.type, ["position"], ({ workspace, path, document }, { position }) => {
    const help = signatureHelpAt(workspace, path, document.offsetAt(position));
    const active = help?.signatures[help.activeSignature];
    if (!help || !active) return null;
    return {
      signatures: help.signatures.map((signature) => toProtocol(session.client, signature)),
      activeSignature: help.activeSignature,
      activeParameter: activeParameterOf(active),
    };
  });
}

function toProtocol(client: ClientFeatures, signature: Signature): SignatureInformation {
  const { label, parameters } = signature;
  return {
    label,
    documentation: documentationIn(signature.documentation, client.signatureFormat),
    parameters: parameters.map(({ labelSpan: { start, end }, documentation }) => ({
      label: client.signatureLabelOffsets ? [start, end] : label.slice(start, end),
      documentation: documentationIn(documentation, client.signatureFormat),
    })),
    ...(client.signatureActiveParameter && { activeParameter: activeParameterOf(signature) }),
  };
}

/** Editors mark the first parameter when they are given no index, and none when it is past the last. */
function activeParameterOf({ activeParameter, parameters }: Signature): number {
  return activeParameter ?? parameters.length;
}
