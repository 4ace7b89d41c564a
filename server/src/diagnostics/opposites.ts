/** Words that are spelt alike and mean the opposite. Whoever wrote one of them did not mean the other. */

const NEGATING_PREFIXES = ["un", "in", "im", "ir", "il", "dis", "de", "non", "not", "no"];

/** Pieces that turn a name into its opposite where one stands for the other at the start of a part. */
const OPPOSED_STARTS: readonly (readonly [string, string])[] = [
  ["enc", "dec"],
  ["enq", "deq"],
  ["enab", "disab"],
  ["inc", "dec"],
  ["inc", "exc"],
  ["inf", "def"],
  ["int", "ext"],
  ["imp", "exp"],
  ["att", "det"],
  ["asc", "desc"],
  ["sub", "super"],
  ["up", "down"],
  ["in", "out"],
  ["pre", "post"],
  ["get", "set"],
  ["get", "del"],
  ["set", "del"],
  ["min", "max"],
  ["sync", "async"],
  ...["strip", "just", "shift", "split"].map((word) => [`l${word}`, `r${word}`] as const),
];

/** Whole parts that are opposites. */
const OPPOSED_PARTS: readonly (readonly [string, string])[] = [
  ["on", "off"],
  ["lt", "gt"],
  ["le", "ge"],
  ["lte", "gte"],
  ["eq", "ne"],
  ["first", "last"],
  ["old", "new"],
  ["any", "all"],
  ["row", "col"],
  ["src", "dst"],
  ["upper", "lower"],
  ["left", "right"],
  ["stdin", "stdout"],
  ["argmin", "argmax"],
  ["isupper", "islower"],
];

/** The least that must be left of a part without its prefix: `int` does not negate `t`. */
const SHORTEST_NEGATED = 3;

export function areOpposites(one: string, other: string): boolean {
  const [left, right] = [partsOf(one), partsOf(other)];
  return isOppositeOf(left, right) || isOppositeOf(right, left);
}

function partsOf(name: string): string[] {
  return name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g)?.map((part) => part.toLowerCase()) ?? [];
}

/** Whether one change to one part of `parts` gives `changed`. Where the parts are divided does not count. */
function isOppositeOf(parts: readonly string[], changed: readonly string[]): boolean {
  const wanted = changed.join("");
  return parts.some((part, i) => oppositesOf(part).some((opposite) => parts.with(i, opposite).join("") === wanted));
}

function oppositesOf(part: string): string[] {
  return [
    ...(part.length >= SHORTEST_NEGATED ? NEGATING_PREFIXES.map((prefix) => prefix + part) : []),
    ...OPPOSED_STARTS.flatMap(([start, opposite]) =>
      part.startsWith(start) ? opposite + part.slice(start.length) : [],
    ),
    ...OPPOSED_PARTS.flatMap(([word, opposite]) => (part === word ? opposite : [])),
  ];
}
