/** Turns places in a notebook's joined text into places in its cells. */
import fs from "node:fs";
import { decodeNotebook } from "../project/notebooks/notebook-file";
import { SourceText } from "../syntax/source-text";

export interface CellText {
  readonly number: number;
  /** Where it starts in the joined text. */
  readonly start: number;
  /** As the user wrote it, with its magics. */
  readonly source: SourceText;
}

/** None when the notebook cannot be read, which its check reports. */
export function cellsOf(notebook: string): CellText[] {
  try {
    const { cells } = decodeNotebook(fs.readFileSync(notebook));
    return cells.map(({ cell, start }) => ({ number: cell.number, start, source: new SourceText(cell.source) }));
  } catch {
    return [];
  }
}
