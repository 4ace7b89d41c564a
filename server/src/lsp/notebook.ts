import {
  type NotebookCell,
  NotebookCellKind,
  type NotebookDocumentChangeEvent,
  type TextDocumentItem,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Document } from "./document";
import { maskMagics } from "./magics";

/** A notebook's cells, which the engine sees as one text, so that each cell knows the names of those before it. */
export class Notebook {
  private readonly texts = new Map<string, TextDocument>();

  constructor(
    readonly path: string,
    private cells: readonly NotebookCell[],
    texts: readonly TextDocumentItem[],
  ) {
    this.openCells(texts);
  }

  change({ cells: { structure, data = [], textContent = [] } = {} }: NotebookDocumentChangeEvent): void {
    if (structure) {
      const { start, deleteCount, cells = [] } = structure.array;
      this.cells = this.cells.toSpliced(start, deleteCount, ...cells);
      for (const { uri } of structure.didClose ?? []) this.texts.delete(uri);
      this.openCells(structure.didOpen ?? []);
    }
    this.cells = this.cells.map((cell) => data.find(({ document }) => document === cell.document) ?? cell);
    for (const { document, changes } of textContent) {
      const text = this.texts.get(document.uri);
      if (text) TextDocument.update(text, changes, document.version);
    }
  }

  /** The Python cells as one text, and where each lies in it. */
  join(): { text: string; documents: Document[] } {
    let text = "";
    const documents: Document[] = [];
    for (const { kind, document } of this.cells) {
      const cell = this.texts.get(document);
      const python = kind === NotebookCellKind.Code && cell?.languageId === "python" && maskMagics(cell.getText());
      if (!python) continue;
      documents.push(new Document(this.path, cell, true, text.length, python.masked));
      text += `${python.text}\n`;
    }
    return { text, documents };
  }

  private openCells(items: readonly TextDocumentItem[]): void {
    for (const { uri, languageId, version, text } of items)
      this.texts.set(uri, TextDocument.create(uri, languageId, version, text));
  }
}
