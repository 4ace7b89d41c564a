import { setImmediate as nextTurn } from "node:timers/promises";
import {
  type CancellationToken,
  CompletionRequest,
  ErrorCodes,
  LSPErrorCodes,
  Position,
  Range,
  RenameRequest,
  type RequestType,
  ResponseError,
  SignatureHelpRequest,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import type { Steps } from "../ide/semantics/steps";
import type { Workspace } from "../project/workspace";
import { describeError } from "./connection";
import { OutdatedFileError } from "./disk";
import type { Document } from "./document";
import type { Holding } from "./scheduler";
import type { Session } from "./session";
import type { EditorSettings } from "./settings";

const isString = (value: unknown) => typeof value === "string";
const isObject = (value: unknown) => typeof value === "object" && value !== null;

/** The parameters that handlers rely on, each with its test and what to call it when it fails. */
const PARAMETERS = {
  textDocument: [
    (value: unknown) => isObject(value) && "uri" in value && isString(value.uri),
    "an object with a `uri`",
  ],
  position: [Position.is, "a `line` and a `character`, neither negative"],
  positions: [(value: unknown) => Array.isArray(value) && value.every(Position.is), "a list of positions"],
  item: [
    (value: unknown) =>
      isObject(value) &&
      "uri" in value &&
      isString(value.uri) &&
      "selectionRange" in value &&
      Range.is(value.selectionRange),
    "an item that the server gave",
  ],
  range: [Range.is, "a `start` and an `end` position"],
  context: [isObject, "an object"],
  files: [
    (value: unknown) => Array.isArray(value) && value.every((file) => isString(file?.oldUri) && isString(file?.newUri)),
    "a list of objects with an `oldUri` and a `newUri`",
  ],
  newName: [isString, "a string"],
  query: [isString, "a string"],
  code: [isString, "a string"],
  label: [isString, "a string"],
  command: [isString, "a string"],
} as const;

const TYPING_AIDS: readonly string[] = [CompletionRequest.method, SignatureHelpRequest.method];

type Parameter = keyof typeof PARAMETERS;

/** Runs long work in slices, until it is done or the request is cancelled. */
export type RunSteps = <T>(start: () => Steps<T>, holding?: Holding) => Promise<T>;

export interface DocumentRequest {
  readonly document: Document;
  readonly path: string;
  readonly workspace: Workspace;
  readonly settings: EditorSettings;
  /** Also gives up when the document changes, since the request's positions then mean something else. */
  readonly run: RunSteps;
  readonly token: CancellationToken;
}

export function onRequest<Params, Result>(
  session: Session,
  type: RequestType<Params, Result, unknown>,
  needs: readonly Parameter[],
  handle: (params: Params, run: RunSteps, token: CancellationToken) => NoInfer<Result> | Promise<NoInfer<Result>>,
): void {
  const { connection, scheduler, disk } = session;
  connection.onRequest(type.method, async (...args: unknown[]) => {
    // The token comes last, after however many parameters the client sent.
    const token = args.pop() as CancellationToken;
    const [params] = args;
    for (const name of needs) {
      const [isValid, description] = PARAMETERS[name];
      if (isObject(params) && isValid((params as Record<string, unknown>)[name])) continue;
      throw new ResponseError(ErrorCodes.InvalidParams, `${type.method} needs \`${name}\`: ${description}.`);
    }
    const stopIfCancelled = () => {
      if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    };
    const run: RunSteps = (start, holding) => scheduler.run(start, () => nextTurn().then(stopIfCancelled), holding);
    const answer = () => handle(params as Params, run, token);
    try {
      return await scheduler.inTurn(async () => {
        stopIfCancelled();
        // A rename must also reach the uses that other programs have just written.
        if (type.method === RenameRequest.method) disk.scanEverywhere();
        else if (TYPING_AIDS.includes(type.method)) disk.scanAfterPause();
        else disk.scanIfDue();
        try {
          return await answer();
        } catch (error) {
          if (!(error instanceof OutdatedFileError)) throw error;
          session.noticeDiskChanges([{ path: error.path, kind: "changed" }]);
          disk.scanEverywhere();
          return answer();
        }
      });
    } catch (error) {
      if (!(error instanceof ResponseError)) connection.console.error(`${type.method} failed: ${describeError(error)}`);
      throw error;
    }
  });
}

/** The answer is `null` for a document that is not Python, or neither open nor a file. */
export function onDocumentRequest<Params extends { readonly textDocument: TextDocumentIdentifier }, Result>(
  session: Session,
  type: RequestType<Params, Result | null, unknown>,
  needs: readonly Parameter[],
  handle: (request: DocumentRequest, params: Params) => NoInfer<Result> | null | Promise<NoInfer<Result> | null>,
): void {
  onRequest(session, type, ["textDocument", ...needs], (params, runSteps, token) => {
    const document = session.documentAt(params.textDocument.uri);
    if (!document) return null;
    const { path } = document;
    const { workspace, settings } = session.folders.of(path);
    const run: RunSteps = (start, holding) =>
      runSteps(() => {
        if (session.isCurrent(document)) return start();
        throw new ResponseError(LSPErrorCodes.ContentModified, "The document has changed.");
      }, holding);
    return handle({ document, path, workspace, settings, run, token }, params);
  });
}
