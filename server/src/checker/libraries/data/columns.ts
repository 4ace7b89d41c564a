/** pandas serves any unknown attribute as a column or a label. Neither can be called, so such a call is a mistake. */
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import { isDynamic, type Type } from "../../../types/type";
import { armsOf, filterArms, isGuess, shownArms, withoutNone } from "../../../types/union";
import { shapeOf } from "../../declarations/classes";
import type { Body } from "../../engine/body";
import { reportMissingAttribute } from "../../expressions/attributes";
import { peek } from "../../expressions/infer";
import { memberOf } from "../../members/members";
import { storesNamed } from "../../members/stores";
import { defineIndexKind, hasIndexEntry } from "../../project-index/entries";
import { CALLS, WORD, wordsCapturedBy } from "../../project-index/kinds";
import { runtimeInstance } from "../../relations/runtime-class";
import { isTried } from "../../statements/caught";
import type { Library } from "../library";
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
const IMPORTS = defineIndexKind<ast.Node>({
  name: "imported packages",
  skim: wordsCapturedBy(String.raw`^\s*(?:import +(.*)|from +(${WORD}))`),
  read(node, add) {
    const [first] = node.kind === "ImportedModule" || node.kind === "ImportFrom" ? node.module.parts : [];
    if (first) add(first.text, node);
  },
});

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

/** Whether the attribute is read from the data, in which case it is reported. */
function reportIfServedAsData(body: Body, node: ast.Attribute): boolean {
  const name = node.name.text;
  const receiver = withoutNone(peek(body, node.value));
  const lacking = filterArms(receiver, (arm) => !isDynamic(arm) && isServedAsData(body, arm, name));
  const others = shownArms(receiver).filter((arm) => !armsOf(lacking).includes(arm));
  if (lacking.kind === "never" || !others.every(isDynamic)) return false;
  const isExcused = isGuess(receiver) && others.length > 0;
  if (body.findings && !isExcused && !mayBeAdded(body, name) && !isTried(body, node, "AttributeError"))
    reportMissingAttribute(body, node, receiver, lacking);
  return true;
}

/** Slips of the finger that nobody would name a column, unlike `value`, `column` or `indx`. */
const SLIPS = new Set([
  ...["columns", "dtypes", "iloc", "index", "shape", "values"].flatMap(withLettersSwapped),
  ...["columns", "dtypes", "values"].flatMap(withInnerLetterDropped),
]);

function withLettersSwapped(word: string): string[] {
  return Array.from(
    { length: word.length - 1 },
    (_, i) => word.slice(0, i) + word.charAt(i + 1) + word.charAt(i) + word.slice(i + 2),
  );
}

function withInnerLetterDropped(word: string): string[] {
  return Array.from({ length: word.length - 2 }, (_, i) => word.slice(0, i + 1) + word.slice(i + 2));
}

export const COLUMNS: Library = {
  call(body, { callee: node }, callee) {
    const isOfPandas = (arm: Type): boolean => arm.kind === "instance" && isClassOf(body.checker, arm.cls, "pandas");
    const mayBeData = node.kind === "Attribute" && (isGuess(callee) || armsOf(callee).some(isOfPandas));
    return mayBeData && reportIfServedAsData(body, node) ? UNKNOWN : undefined;
  },
  attributeRead: (body, node) => (SLIPS.has(node.name.text) && reportIfServedAsData(body, node) ? UNKNOWN : undefined),
};
