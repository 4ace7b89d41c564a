import type { Span } from "../../syntax/tree";
import { maskMagics } from "./magics";

/** Where one cell lies in the joined text. It is as long there as its source is. */
export interface JoinedCell<Cell> {
  readonly cell: Cell;
  readonly start: number;
  /** Where the engine sees other text than the user wrote, in the cell's own offsets. */
  readonly masked: readonly Span[];
}

/**
 * A notebook's code cells as the one text that the engine checks, so that each cell knows the names of those before it.
 * Cells in another language, such as `%%bash`, are left out.
 */
export function joinCells<Cell>(
  cells: readonly Cell[],
  sourceOf: (cell: Cell) => string,
): { text: string; cells: JoinedCell<Cell>[] } {
  let text = "";
  const joined: JoinedCell<Cell>[] = [];
  for (const cell of cells) {
    const python = maskMagics(sourceOf(cell));
    if (!python) continue;
    joined.push({ cell, start: text.length, masked: python.masked });
    text += `${python.text}\n`;
  }
  return { text, cells: joined };
}
