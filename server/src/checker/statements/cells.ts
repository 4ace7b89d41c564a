import { statementsByCell } from "../../syntax/cells";
import type * as ast from "../../syntax/tree";
import type { Body } from "../engine/body";
import { textOf } from "../engine/reads";
import { watching } from "./exceptions";
import { runBlock } from "./statements";

/** Runs a notebook. A cell that raises, or has to be interrupted, ends only itself, and what it has set stays set. */
export function runCells(body: Body, block: ast.Block): void {
  const { flow } = body;
  for (const cell of statementsByCell(textOf(body.checker, body.home), block)) {
    for (const [index, statement] of cell.entries()) {
      const start = flow.mark();
      const { end, raised } = watching(body, () => runBlock(body, [statement]));
      flow.apply(end);
      if (end.reach !== "unreachable") continue;
      // This only marks the rest of the cell as never reached.
      runBlock(body, cell.slice(index + 1));
      flow.rewind(start);
      flow.apply(raised);
      break;
    }
  }
}
