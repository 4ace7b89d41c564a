/**
 * The model that ranks completions: a word's score is the sum of its clues, each times its weight. A difference of one
 * in the score stands for odds of e to one. A clue is 0 or 1 unless its comment says otherwise, and counts are logarithms.
 */

/** Written by `scripts/ranking/fit.ts`, which fits them to the words that the authors of published projects chose. */
export const FITTED_WEIGHTS = {
  // What the word is.
  local: 0.87,
  builtin: -1.45,
  keyword: 0.4,
  module: 0.3,
  /** `__name__`. */
  special: -2.2,
  /** A member that the receiver's own class declares. */
  ownMember: 0.68,
  /** A member that every object or every class has. */
  universal: -1.1,
  /** Nothing declares it here: it is only a word that is used elsewhere. */
  guessed: -2.76,
  /** The function that the cursor is in. */
  recursive: -1.38,
  argumentName: 1.46,
  /** A parameter with no default, which is mostly given by position. */
  requiredArgument: -1.42,
  /** The parameter that follows the one given last. */
  nextArgument: 0.34,
  /** A variable that has not been read since it was bound. */
  unreadLocal: 1.12,
  /** An import, a definition or a member of this file that nothing in the file reads. */
  unreadInFile: 1.37,

  // What the place asks for.
  valueFits: 2.21,
  resultFits: 1.61,
  /** A value whose type is known, and is not the one expected. */
  wrongType: -0.73,
  /** Not a type in an annotation, not an exception after `raise`, and so on. */
  wrongKind: -3.79,
  /** It is spelt like the parameter, target or key that it is for. */
  sameName: 2.56,
  /** The share of their parts that the two names have in common. */
  similarName: 3.3,

  // How this file uses it.
  /** Its uses anywhere. The clues below grow with these by chance alone, which this one offsets. */
  inFile: -0.24,
  inFunction: 0.3,
  /** From 1 on the line above towards 0 far above. */
  justAbove: 2.57,
  /** Its uses after the token that is before the cursor. */
  afterSameToken: 0.7,
  /** The longest run of tokens that leads up both to the cursor and to a use. */
  afterSameText: 1.89,

  // How others use it.
  /** The files nearby that use the member on a receiver of the same name. */
  inWorkspaceOnReceiver: 0.52,
  /** Its level in the table of common words, after this token. */
  common: 0.11,
  commonOnReceiver: 0.21,

  // What follows the cursor, when code is being changed and not added.
  beforeSameText: 1.77,
  /** It has the member, takes the call or allows the subscript that follows. */
  suitsUse: 2,
  failsUse: -2.88,
  /** A function or a module, where the code goes on with neither a call nor a dot. */
  leftUnused: -1.63,
};

/** These are rules of good manners, or too rare in published code to fit. Each is set to outweigh what it must. */
const SET_WEIGHTS = {
  /** A deprecated name sinks below every other that could stand here. */
  deprecated: -10,
  /** `_name`, on something other than `self` or `cls`. */
  private: -1.5,
  /** A name that a module has for its own use, and does not export. */
  incidental: -3,
  /** An argument that the call needs, and that can only be given by its name. */
  missingKeyword: 4,
  /** In `super().`, the method that is being overridden leads. */
  overridden: 10,
  /** An enum's members lead on its class. They trail on its values, and where the place has ruled them out. */
  enumMember: 5,
  unwantedEnumMember: -10,
  /** A member that arms other than `None` lack, which needs a check first. */
  onSomeArms: -3,
};

const WEIGHTS = { ...FITTED_WEIGHTS, ...SET_WEIGHTS };

export type Clues = { readonly [Clue in keyof typeof WEIGHTS]?: number | boolean | undefined };

export function scoreOf(clues: Clues): number {
  let score = 0;
  for (const clue in clues) score += WEIGHTS[clue as keyof Clues] * Number(clues[clue as keyof Clues] ?? 0);
  return score;
}
