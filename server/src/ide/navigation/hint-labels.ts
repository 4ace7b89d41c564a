/** A type as an inlay hint shows it: simplified, cut to fit, and with its classes as links. */
import type { Location } from "../../diagnostics/finding";
import { MAX_HINT_LENGTH } from "../../limits";
import { printType } from "../../types/print";
import type { ClassInfo, Type } from "../../types/type";
import { wrapped } from "../display/wrap";
import { typesWithin } from "../semantics/relations";
import type { View } from "../semantics/view";
import { locationOfClass } from "./definition";

export interface LabelPart {
  readonly text: string;
  /** The class that the text names. */
  readonly location?: Location | undefined;
}

export interface HintLabel {
  /** `: int`, `-> str` or `count=`. */
  readonly label: readonly LabelPart[];
  /** The whole of a type that was cut. */
  readonly tooltip?: string | undefined;
}

export function typeLabel(view: View, lead: string, type: Type): HintLabel {
  const whole = printType(type);
  const isCut = whole.length > MAX_HINT_LENGTH;
  const text = isCut ? `${whole.slice(0, MAX_HINT_LENGTH - 1)}…` : whole;
  const classes = linkedClassesIn(view, type);
  const label: LabelPart[] = [{ text: lead }];
  // Strings are split off with the names, so that a word inside a literal is not taken for a class.
  for (const piece of text.split(/("(?:[^"\\]|\\.)*"?|\p{ID_Continue}+…?)/u).filter(Boolean)) {
    const cls = classes.get(piece);
    const last = label.at(-1);
    if (cls) label.push({ text: piece, location: locationOfClass(view, cls) });
    else if (last && !last.location) label[label.length - 1] = { text: last.text + piece };
    else label.push({ text: piece });
  }
  return { label, tooltip: isCut ? wrapped(whole) : undefined };
}

/** No one needs a link to `int`. A name that two of the classes share has none either. */
function linkedClassesIn({ checker }: View, type: Type): Map<string, ClassInfo | undefined> {
  const classes = new Map<string, ClassInfo | undefined>();
  for (const cls of new Set(typesWithin(checker, type).flatMap((each) => (each.kind === "instance" ? each.cls : [])))) {
    const isBuiltin = checker.fileOf(cls.outerScope).moduleName === "builtins";
    classes.set(cls.name, isBuiltin || classes.has(cls.name) ? undefined : cls);
  }
  return classes;
}
