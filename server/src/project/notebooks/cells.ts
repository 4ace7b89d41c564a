import { CELL_BREAK } from "../../syntax/cells";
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
  const isVariable = (name: string) => cells.some((cell) => mayDefine(sourceOf(cell), name));
  for (const cell of cells) {
    const { text: python, masked, effects } = maskMagics(sourceOf(cell), isVariable);
    if (python !== undefined) joined.push({ cell, start: text.length, masked });
    const lines = python === undefined ? effects : [python, ...effects];
    text += lines.map((line) => `${line}\n${CELL_BREAK}`).join("");
  }
  return { text, cells: joined };
}

function mayDefine(source: string, name: string): boolean {
  const target = String.raw`^[\w\t ,()]*\b${name}\b[\w\t ,()]*(:.*)?=(?!=)`;
  return new RegExp(String.raw`${target}|\b(def|class|as|for|import)\b.*\b${name}\b`, "m").test(source);
}
