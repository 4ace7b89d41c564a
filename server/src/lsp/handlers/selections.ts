import { type SelectionRange, SelectionRangeRequest } from "vscode-languageserver/node";
import { selectionsAt } from "../../ide/navigation/selections";
import { onDocumentRequest } from "../requests";
import type { Session } from "../session";

export function handleSelections(session: Session): void {
  onDocumentRequest(
    session,
    SelectionRangeRequest.type,
    ["positions"],
    ({ workspace, path, document }, { positions }) =>
      positions.map(
        (position) =>
          selectionsAt(workspace, path, document.offsetAt(position)).reduceRight<SelectionRange | undefined>(
            (parent, span) => ({ range: document.rangeOf(span), parent }),
            undefined,
          ) ?? { range: { start: position, end: position } },
      ),
  );
}
