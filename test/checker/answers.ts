// Everything that the checker says of a file, in a form that two checkers can be compared by.
import path from "node:path";

import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { traceAt } from "../../server/src/ide/semantics/traces";
import { printType } from "../../server/src/types/print";
import { nodesOf } from "../syntax/parsing";

export function reportsOf(workspace, file) {
  return diagnosticsOf(workspace, file).map(({ span, code, message, related }) => {
    const places = related.map((place) => `${path.basename(place.path)}:${place.span.start}-${place.span.end}`);
    return `${span.start}-${span.end} ${code} ${message} ${places.join(" ")}`;
  });
}

/** An offset in each body of the file. */
export function bodiesOf(workspace, file) {
  const { tree } = workspace.analysisOf(file).file.parsed;
  const definitions = [...nodesOf(tree, "FunctionDef"), ...nodesOf(tree, "ClassDef")];
  return [0, ...definitions.flatMap(({ body }) => body[0]?.start ?? [])];
}

export function typesIn(workspace, file, offset) {
  const { types } = traceAt(workspace.analysisOf(file), offset);
  return [...types].map(([{ start, end }, type]) => `${start}-${end} ${printType(type)}`).sort();
}

export function answersOf(workspace, file) {
  const reports = reportsOf(workspace, file);
  return [...reports, ...bodiesOf(workspace, file).flatMap((offset) => typesIn(workspace, file, offset))];
}
