import {
  DeclarationRequest,
  DefinitionRequest,
  DocumentHighlightKind,
  DocumentHighlightRequest,
  ImplementationRequest,
  ReferencesRequest,
  type TextDocumentPositionParams,
  TypeDefinitionRequest,
} from "vscode-languageserver/node";
import { type DefinitionKind, definitionsAt } from "../../ide/navigation/definition";
import { implementationsAt } from "../../ide/navigation/implementations";
import { referencesAt } from "../../ide/navigation/references";
import { type DocumentRequest, onDocumentRequest } from "../requests";
import type { Session } from "../session";

export function handleNavigation(session: Session): void {
  const goTo =
    (kind: DefinitionKind) =>
    ({ workspace, path, document }: DocumentRequest, { position }: TextDocumentPositionParams) =>
      definitionsAt(workspace, path, document.offsetAt(position), kind).flatMap(
        (place) => session.locate(workspace, place) ?? [],
      );
  onDocumentRequest(session, DefinitionRequest.type, ["position"], goTo("definition"));
  onDocumentRequest(session, DeclarationRequest.type, ["position"], goTo("declaration"));
  onDocumentRequest(session, TypeDefinitionRequest.type, ["position"], goTo("typeDefinition"));

  onDocumentRequest(
    session,
    ImplementationRequest.type,
    ["position"],
    ({ workspace, path, document, run }, { position }) =>
      run(function* () {
        const places = yield* implementationsAt(workspace, path, document.offsetAt(position));
        return places.flatMap((place) => session.locate(workspace, place) ?? []);
      }),
  );

  onDocumentRequest(
    session,
    ReferencesRequest.type,
    ["position"],
    ({ workspace, path, document, run }, { position, context }) =>
      run(function* () {
        const references = yield* referencesAt(workspace, path, document.offsetAt(position), { within: "workspace" });
        return references
          .filter(({ role }) => role !== "declaration" || context?.includeDeclaration !== false)
          .flatMap((reference) => session.locate(workspace, reference) ?? []);
      }),
  );

  onDocumentRequest(
    session,
    DocumentHighlightRequest.type,
    ["position"],
    ({ workspace, path, document, run }, { position }) =>
      run(function* () {
        const references = yield* referencesAt(workspace, path, document.offsetAt(position), { within: "file" });
        return references
          .filter(({ span }) => document.holds(span.start))
          .map(({ span, role }) => ({
            range: document.rangeOf(span),
            kind: role === "read" ? DocumentHighlightKind.Read : DocumentHighlightKind.Write,
          }));
      }),
  );
}
