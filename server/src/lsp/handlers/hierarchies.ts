import {
  type CallHierarchyItem,
  CallHierarchyIncomingCallsRequest,
  CallHierarchyOutgoingCallsRequest,
  CallHierarchyPrepareRequest,
  type RequestType,
  SymbolKind,
  TypeHierarchyPrepareRequest,
  TypeHierarchySubtypesRequest,
  TypeHierarchySupertypesRequest,
} from "vscode-languageserver/node";
import { callHierarchyAt, type Calls, incomingCallsAt, outgoingCallsAt } from "../../ide/navigation/call-hierarchy";
import type { HierarchyItem } from "../../ide/navigation/hierarchy-items";
import { subtypesAt, supertypesAt, typeHierarchyAt } from "../../ide/navigation/type-hierarchy";
import type { Workspace } from "../../project/workspace";
import { Document } from "../document";
import { onDocumentRequest, onRequest, type RunSteps } from "../requests";
import type { Session } from "../session";

const KINDS: Record<HierarchyItem["kind"], SymbolKind> = {
  module: SymbolKind.Module,
  class: SymbolKind.Class,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
};

/** Where an item that the client has handed back stands. */
interface ItemPlace {
  readonly workspace: Workspace;
  readonly document: Document;
  readonly offset: number;
}

export function handleHierarchies(session: Session): void {
  const toProtocol = (workspace: Workspace, item: HierarchyItem): CallHierarchyItem[] => {
    const document = session.documentHolding(workspace, item.path, item.span.start);
    if (!document) return [];
    const { name, kind, container, span, extent } = item;
    const [range, selectionRange] = [document.rangeOf(extent), document.rangeOf(span)];
    return [{ name, kind: KINDS[kind], detail: container, uri: document.uri, range, selectionRange }];
  };
  const rangesOf = (workspace: Workspace, path: string, { spans }: Calls) =>
    spans.flatMap((span) => session.locate(workspace, { path, span })?.range ?? []);

  for (const [request, prepare] of [
    [CallHierarchyPrepareRequest, callHierarchyAt],
    [TypeHierarchyPrepareRequest, typeHierarchyAt],
  ] as const) {
    onDocumentRequest(session, request.type, ["position"], ({ workspace, path, document }, { position }) => {
      const items = prepare(workspace, path, document.offsetAt(position));
      return items.length > 0 ? items.flatMap((item) => toProtocol(workspace, item)) : null;
    });
  }

  for (const [request, search] of [
    [TypeHierarchySupertypesRequest, supertypesAt],
    [TypeHierarchySubtypesRequest, subtypesAt],
  ] as const) {
    onItemRequest(session, request.type, ({ workspace, document, offset }) =>
      search(workspace, document.path, offset).flatMap((item) => toProtocol(workspace, item)),
    );
  }

  onItemRequest(session, CallHierarchyIncomingCallsRequest.type, async ({ workspace, document, offset }, run) =>
    (await run(() => incomingCallsAt(workspace, document.path, offset))).flatMap((calls) =>
      toProtocol(workspace, calls.item).map((from) => ({
        from,
        fromRanges: rangesOf(workspace, calls.item.path, calls),
      })),
    ),
  );
  onItemRequest(session, CallHierarchyOutgoingCallsRequest.type, async ({ workspace, document, offset }, run) =>
    (await run(() => outgoingCallsAt(workspace, document.path, offset))).flatMap((calls) =>
      toProtocol(workspace, calls.item).map((to) => ({ to, fromRanges: rangesOf(workspace, document.path, calls) })),
    ),
  );
}

function onItemRequest<Params extends { readonly item: CallHierarchyItem }, Result>(
  session: Session,
  type: RequestType<Params, Result | null, unknown>,
  handle: (place: ItemPlace, run: RunSteps) => NoInfer<Result> | Promise<NoInfer<Result>>,
): void {
  onRequest(session, type, ["item"], ({ item }, run) => {
    const document = session.documentAt(item.uri);
    if (!document) return null;
    const { workspace } = session.folders.of(document.path);
    return handle({ workspace, document, offset: document.offsetAt(item.selectionRange.start) }, run);
  });
}
