/** A notebook is parsed as one text. These tell where its cells part. */
import type { Block, Statement } from "./tree";

/** The line between two cells. To Python it is blank, and no one types it. It stays in place as the text is edited. */
export const CELL_BREAK = "\f\f\n";

/** A notebook's top-level statements, by cell. */
export function statementsByCell(text: string, block: Block): Block[] {
  const cells: Statement[][] = [];
  let previous: Statement | undefined;
  for (const statement of block) {
    if (!previous || text.slice(previous.end, statement.start).includes(CELL_BREAK)) cells.push([]);
    cells.at(-1)?.push(statement);
    previous = statement;
  }
  return cells;
}

/** Whether a magic such as `%run` brings in names that the notebook does not show. */
export function hasHiddenNames(text: string): boolean {
  return /^[ \t\f]*%(run|pylab|store[ \t]+-r)\b/m.test(text);
}
