/** Reads a notebook as Jupyter stores it (nbformat 4). */
import { decodeText, FileError } from "../files/source-encoding";
import { isTable, stringAt, valueAt } from "../settings/settings-file";
import { joinCells, type JoinedCell } from "./cells";

export interface StoredCell {
  /** Counted from one, among cells of every kind. */
  readonly number: number;
  readonly source: string;
}

const CELL_TYPES: readonly unknown[] = ["code", "markdown", "raw"];

/** A string, which is captured, or one of the numbers that Python's `json` allows in a cell's output and JSON does not. */
const STRING_OR_NON_FINITE = /("[^"\\]*(?:\\.[^"\\]*)*")|NaN|-?Infinity/g;

export const isNotebookFile = (file: string): boolean => /\.ipynb$/i.test(file);

/** The Python cells as one text. A notebook in another language has none. Throws a `FileError`. */
export function decodeNotebook(bytes: Buffer): { text: string; cells: JoinedCell<StoredCell>[] } {
  const notebook = parseJson(decodeText(bytes));
  if (valueAt(notebook, "worksheets") !== undefined)
    throw new FileError("The notebook is in a format older than nbformat 4; open it in Jupyter and save it");
  const cells = valueAt(notebook, "cells");
  if (!Array.isArray(cells)) throw new FileError('The file is not a notebook: it has no list of "cells"');
  const language =
    stringAt(notebook, "metadata", "language_info", "name") ?? stringAt(notebook, "metadata", "kernelspec", "language");
  const stored = cells.flatMap((cell: unknown, index) => {
    if (!isTable(cell) || !CELL_TYPES.includes(cell.cell_type))
      throw new FileError(`Cell ${index + 1} of the notebook has no "cell_type" of code, markdown or raw`);
    const cellLanguage = stringAt(cell, "metadata", "vscode", "languageId") ?? language ?? "python";
    if (cell.cell_type !== "code" || !/python/i.test(cellLanguage)) return [];
    const parts: unknown[] = [cell.source].flat();
    if (parts.some((part) => typeof part !== "string"))
      throw new FileError(`Cell ${index + 1} of the notebook has no text as its "source"`);
    return [{ number: index + 1, source: parts.join("") }];
  });
  return joinCells(stored, ({ source }) => source);
}

function parseJson(text: string): unknown {
  try {
    // JupyterLab and VS Code open an empty file as a new notebook.
    if (text.trim() === "") return { cells: [] };
    return JSON.parse(
      /NaN|Infinity/.test(text) ? text.replace(STRING_OR_NON_FINITE, (_, kept?: string) => kept ?? "null") : text,
    );
  } catch (error) {
    const cause = /^<{7} /m.test(text) ? "it has a merge conflict" : (error as SyntaxError).message;
    throw new FileError(`The notebook is not valid JSON: ${cause}`);
  }
}
