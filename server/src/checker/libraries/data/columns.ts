/** pandas serves any unknown attribute as a column or a label. Neither can be called, so such a call is a mistake. */
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import { isDynamic, type Type } from "../../../types/type";
import { isGuess, shownArms, unionOf, withoutNone } from "../../../types/union";
import { shapeOf } from "../../declarations/classes";
import type { Body } from "../../engine/body";
import { reportMissingAttribute } from "../../expressions/attributes";
import { peek } from "../../expressions/infer";
import { memberOf } from "../../members/members";
import { storesNamed } from "../../members/stores";
import { hasIndexEntry, type IndexKind } from "../../project-index/entries";
import { CALLS, WORD, wordsCapturedBy } from "../../project-index/kinds";
import { runtimeInstance } from "../../relations/runtime-class";
import { isTried } from "../../statements/caught";
import { isClassOf } from "./packages";

/** The packages that add methods or accessors to pandas's classes, or whose subclasses pass for them. */
const EXTENSIONS = [
  "bt",
  "cufflinks",
  "ffn",
  "geopandas",
  "hvplot",
  "janitor",
  "pandarallel",
  "pandas_flavor",
  "pandas_ta",
  "pint_pandas",
  "quantstats",
  "swifter",
  "ydata_profiling",
];

/** Import statements, by the top-level package. */
const IMPORTS: IndexKind<ast.Node> = {
  name: "imports",
  skim: wordsCapturedBy(String.raw`^\s*(?:import +(.*)|from +(${WORD}))`),
  read(node, add) {
    const [first] = node.kind === "ImportedModule" || node.kind === "ImportFrom" ? node.module.parts : [];
    if (first) add(first.text, node);
  },
};

const REGISTRATIONS = ["register_dataframe_accessor", "register_series_accessor"];

function mayBeAdded({ checker, scope }: Body, name: string): boolean {
  return (
    // tqdm adds these, and is installed nearly everywhere.
    name.startsWith("progress_") ||
    storesNamed(checker, name, scope).length > 0 ||
    REGISTRATIONS.some((callee) => hasIndexEntry(checker, CALLS, callee, scope)) ||
    EXTENSIONS.some((extension) => hasIndexEntry(checker, IMPORTS, extension, scope))
  );
}

function isServedAsData({ checker }: Body, receiver: Type, name: string): boolean {
  const cls = runtimeInstance(checker, receiver)?.cls;
  const server = memberOf(checker, receiver, name)?.supplier;
  return (
    cls !== undefined &&
    server?.reason === "getattr" &&
    server.cls !== undefined &&
    isClassOf(checker, server.cls, "pandas") &&
    !shapeOf(checker, cls).hasUnknownBase
  );
}

export function callOfColumn(body: Body, node: ast.Call, callee: Type): Type | undefined {
  const mayBeData = isGuess(callee) || (callee.kind === "instance" && isClassOf(body.checker, callee.cls, "pandas"));
  if (!mayBeData || node.callee.kind !== "Attribute") return undefined;
  const name = node.callee.name.text;
  const receiver = withoutNone(peek(body, node.callee.value));
  const arms = shownArms(receiver);
  if (arms.some(isDynamic) || !arms.every((arm) => isServedAsData(body, arm, name))) return undefined;
  if (body.findings && !mayBeAdded(body, name) && !isTried(body, node, "AttributeError"))
    reportMissingAttribute(body, node.callee, receiver, unionOf(arms));
  return UNKNOWN;
}
