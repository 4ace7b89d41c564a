import {
  type NotebookCell,
  NotebookCellKind,
  type NotebookDocumentChangeEvent,
  type TextDocumentItem,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { joinCells } from "../project/notebooks/cells";
import { Document } from "./document";

/** A notebook's cells, as the editor has them. */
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
    const python = this.cells.flatMap(({ kind, document }) => {
      const cell = this.texts.get(document);
      return kind === NotebookCellKind.Code && cell?.languageId === "python" ? [cell] : [];
    });
    const { text, cells } = joinCells(python, (cell) => cell.getText());
    return {
      text,
      documents: cells.map(({ cell, start, masked }) => new Document(this.path, cell, "open", start, masked)),
    };
  }

  private openCells(items: readonly TextDocumentItem[]): void {
    for (const { uri, languageId, version, text } of items)
      this.texts.set(uri, TextDocument.create(uri, languageId, version, text));
  }
}
