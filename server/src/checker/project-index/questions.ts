/** The questions that have been put to the index, kept so that an edit finds the answers which it outdates. */
import { Basis } from "../engine/basis";
import type { Checker } from "../engine/checker";
import type { Question, SomeIndexKind } from "./entries";
import type { TouchedKeys } from "./filing";

interface Asked {
  readonly basis: Basis;
  /** Whether the file would now give other entries than it did. */
  readonly isOutdatedBy: (path: string) => boolean;
}

/** By kind, then by key, then by where the question was asked and how far it looked. */
export type AskedQuestions = Map<SomeIndexKind, Map<string, Map<string, Asked>>>;

export function recordQuestion(
  { recorder, questions }: Checker,
  { kind, key, own, extent }: Question,
  isOutdatedBy: Asked["isOutdatedBy"],
): void {
  if (!recorder.followsEdits) return;
  const byKey = questions.get(kind) ?? new Map<string, Map<string, Asked>>();
  const byPlace = byKey.get(key) ?? new Map<string, Asked>();
  const place = `${extent} ${own}`;
  const basis = byPlace.get(place)?.basis ?? new Basis([]).editable();
  questions.set(kind, byKey.set(key, byPlace.set(place, { basis, isOutdatedBy })));
  recorder.note(basis);
}

/**
 * Gives the bases of the answers that a change to the file has outdated. After a graft only the keys that it touched are
 * looked at. Otherwise all are, and the questions on which nothing rests any more are dropped on the way.
 */
export function takeOutdatedQuestions({ questions }: Checker, path: string, touched?: TouchedKeys): Basis[] {
  const bases: Basis[] = [];
  for (const [kind, byKey] of questions) {
    for (const key of touched?.get(kind) ?? byKey.keys()) {
      const byPlace = byKey.get(key);
      for (const [place, { basis, isOutdatedBy }] of byPlace ?? []) {
        if (basis.hasDependents() && !isOutdatedBy(path)) continue;
        byPlace?.delete(place);
        bases.push(basis);
      }
      if (byPlace?.size === 0) byKey.delete(key);
    }
  }
  return bases;
}
