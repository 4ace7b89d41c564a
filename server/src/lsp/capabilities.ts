import {
  CodeActionKind,
  type FileOperationRegistrationOptions,
  type InitializeParams,
  type MarkupContent,
  MarkupKind,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TRIGGER_CHARACTERS } from "../ide/completions/completions";
import type { Markup } from "../ide/display/markup";
import { TOKEN_MODIFIERS, TOKEN_TYPES } from "../ide/navigation/semantic-tokens";
import { REFACTORING_KINDS } from "../ide/refactorings/refactorings";
import type { InitializationOptions } from "./protocol";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.taipan`;
export const APPLY_FIX_COMMAND = "taipan.applyFix";

const MODULES_AND_FOLDERS: FileOperationRegistrationOptions["filters"] = [
  { scheme: "file", pattern: { glob: "**/*.{py,pyi}", matches: "file" } },
  { scheme: "file", pattern: { glob: "**", matches: "folder" } },
];

export type ClientFeatures = Readonly<ReturnType<typeof clientFeatures>>;

/** Everything that the server does differently from one client to another. */
export function clientFeatures({ capabilities, initializationOptions }: InitializeParams) {
  const { textDocument: text, workspace, window, notebookDocument } = capabilities;
  const options = (initializationOptions ?? {}) as InitializationOptions;
  const completion = text?.completion?.completionItem;
  const signature = text?.signatureHelp?.signatureInformation;
  const diagnostic = { ...text?.publishDiagnostics, ...text?.diagnostic };
  return {
    isTrusted: options.trusted !== false,
    wantsStatus: options.status === true,
    plainMessages: options.plainMessages === true,
    lineLinks: options.lineLinks === true,
    commands: Array.isArray(options.commands) ? options.commands : [],

    configuration: workspace?.configuration === true,
    registersConfiguration: workspace?.didChangeConfiguration?.dynamicRegistration === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    folders: workspace?.workspaceFolders === true,
    notebooks: notebookDocument !== undefined,
    progress: window?.workDoneProgress === true,
    appliesEdits: workspace?.applyEdit === true,
    versionedEdits: workspace?.workspaceEdit?.documentChanges === true,
    fileOperations: (workspace?.workspaceEdit?.documentChanges && workspace.workspaceEdit.resourceOperations) || [],
    announcesRenames: workspace?.fileOperations?.willRename === true,
    snippetEdits:
      workspace?.workspaceEdit?.documentChanges === true && workspace.workspaceEdit.snippetEditSupport === true,

    pullsDiagnostics: text?.diagnostic !== undefined,
    refreshesDiagnostics: workspace?.diagnostics?.refreshSupport === true,
    // Clients that show it often forget to say so, and to the others it is only a field that they skip.
    relatedInformation: diagnostic.relatedInformation !== false,
    codeLinks: diagnostic.codeDescriptionSupport === true,
    diagnosticTags: diagnostic.tagSupport?.valueSet ?? [],

    hoverFormat: preferredFormat(text?.hover?.contentFormat),
    completionFormat: preferredFormat(completion?.documentationFormat),
    completionLabelDetails: completion?.labelDetailsSupport === true,
    completionTags: completion?.tagSupport !== undefined,
    completionKinds: text?.completion?.completionItemKind?.valueSet ?? [],
    signatureFormat: preferredFormat(signature?.documentationFormat),
    signatureLabelOffsets: signature?.parameterInformation?.labelOffsetSupport === true,
    signatureActiveParameter: signature?.activeParameterSupport === true,
    codeActionLiterals: text?.codeAction?.codeActionLiteralSupport !== undefined,
    preferredCodeActions: text?.codeAction?.isPreferredSupport === true,
    resolvesEdits:
      text?.codeAction?.dataSupport === true && !!text.codeAction.resolveSupport?.properties.includes("edit"),
    disabledActions: text?.codeAction?.disabledSupport === true,
    preparesRename: text?.rename?.prepareSupport === true,
    symbolTree: text?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    inlayHints: text?.inlayHint !== undefined,
    refreshesInlayHints: workspace?.inlayHint?.refreshSupport === true,
    semanticTokens: text?.semanticTokens !== undefined,
    refreshesSemanticTokens: workspace?.semanticTokens?.refreshSupport === true,
  };
}

function preferredFormat(formats: readonly MarkupKind[] | undefined): MarkupKind | undefined {
  return formats?.find((format) => format === MarkupKind.Markdown || format === MarkupKind.PlainText);
}

export function inFormat(markup: Markup, format: MarkupKind = MarkupKind.PlainText): MarkupContent {
  return { kind: format, value: format === MarkupKind.Markdown ? markup.markdown : markup.plainText };
}

/** A message or a title, in which code stands between backticks. */
export function shownText({ plainMessages }: ClientFeatures, text: string): string {
  return plainMessages ? text.replace(/`([^`\n]+)`/g, "'$1'") : text;
}

/** A client that lists no formats takes documentation only as a string. */
export function documentationIn(
  markup: Markup | undefined,
  format: MarkupKind | undefined,
): MarkupContent | string | undefined {
  return markup && (format ? inFormat(markup, format) : markup.plainText);
}

export function serverCapabilities(client: ClientFeatures): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    completionProvider: { triggerCharacters: [...TRIGGER_CHARACTERS], resolveProvider: true },
    signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: [")", "="] },
    definitionProvider: true,
    declarationProvider: true,
    typeDefinitionProvider: true,
    implementationProvider: true,
    callHierarchyProvider: true,
    typeHierarchyProvider: true,
    selectionRangeProvider: true,
    documentOnTypeFormattingProvider: { firstTriggerCharacter: "\n", moreTriggerCharacter: [":"] },
    referencesProvider: true,
    documentHighlightProvider: true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
    renameProvider: client.preparesRename ? { prepareProvider: true } : true,
    ...(client.codeActionLiterals
      ? {
          codeActionProvider: {
            codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL, ...REFACTORING_KINDS],
            resolveProvider: true,
          },
        }
      : client.appliesEdits && { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX_COMMAND] } }),
    ...(client.pullsDiagnostics && {
      diagnosticProvider: { identifier: "taipan", interFileDependencies: true, workspaceDiagnostics: false },
    }),
    ...(client.inlayHints && { inlayHintProvider: true }),
    ...(client.semanticTokens && {
      semanticTokensProvider: {
        legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [...TOKEN_MODIFIERS] },
        full: true,
        range: true,
      },
    }),
    ...(client.notebooks && { notebookDocumentSync: { notebookSelector: [{ cells: [{ language: "python" }] }] } }),
    ...((client.folders || client.announcesRenames) && {
      workspace: {
        ...(client.folders && { workspaceFolders: { supported: true, changeNotifications: true } }),
        ...(client.announcesRenames && { fileOperations: { willRename: { filters: MODULES_AND_FOLDERS } } }),
      },
    }),
  };
}
