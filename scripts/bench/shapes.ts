// Shapes of code that have hung or crashed type checkers.

function times(count: number, part: (i: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, i) => part(i)).join(separator);
}

function nest(depth: number, open: string, core: string, close: string): string {
  return open.repeat(depth) + core + close.repeat(depth);
}

export const SHAPES: Record<string, string> = {
  "growing-tuple": `import os\nsteps = ("a",)\n${times(60, (i) => `if os.getenv("S${i}"): steps += ("s${i}",)`)}`,
  "enum-chain": `import enum\nclass E(enum.Enum):\n${times(1500, (i) => `    M${i} = ${i}`)}\ndef f(e: E) -> int:\n    match e:\n${times(1500, (i) => `        case E.M${i}: return ${i}`)}`,
  "literal-union": `from typing import Literal\nL = Literal[${times(3000, (i) => `"v${i}"`, ", ")}]\ndef f(x: L) -> None:\n${times(1000, (i) => `    if x == "v${i}": return`)}`,
  "long-elif": `def f(n: int) -> int:\n    if n < 0: return 0\n${times(900, (i) => `    elif n == ${i}: return ${i}`)}\n    return 1`,
  "big-dict": `TABLE = {\n${times(50_000, (i) => `    "k${i}": (${i}, [${i}.5], {"x": None}),`)}\n}`,
  "nested-calls": `x = ${nest(15, "dict(a=", "1", ")")}\ny = ${nest(15, "max(1, ", "2", ")")}`,
  "nested-displays": `x = ${nest(40, '{"a": [', "1", "]}")}`,
  "nested-loops": `def f(n: int) -> None:\n    x = None\n${times(18, (i) => `${" ".repeat(4 + i)}for i${i} in range(n):`)}\n${" ".repeat(22)}x = [x]`,
  "long-sum": `total = ${times(900, String, " + ")}`,
  "method-chain": `text = "a"${".strip()".repeat(400)}`,
  "untyped-chain": `def f0(): return 1\n${times(5000, (i) => `def f${i + 1}(): return f${i}()`)}\nprint(f5000())`,
  "class-chain": `class C0: ...\n${times(800, (i) => `class C${i + 1}(C${i}): ...`)}\nprint(C800().__doc__)`,
  "growing-protocol":
    "from typing import Protocol\nclass P[T](Protocol):\n    def wrap(self) -> 'P[list[T]]': ...\n    def get(self) -> T: ...\n    def put(self, item: T) -> None: ...\nclass C[T]:\n    def wrap(self) -> 'C[list[T]]': ...\n    def get(self) -> T: ...\n    def put(self, item: T) -> None: ...\np: P[int] = C[int]()",
  "flat-function": `def f(v0: int | None) -> None:\n${times(10_000, (i) => `    v${i + 1} = v${i} if v${i} is not None else None`)}`,
};

/** These get `too-complex`. */
export const SHAPES_PAST_THE_LIMITS: Record<string, string> = {
  "deep-brackets": `x = ${nest(100_000, "(", "1", ")")}`,
  "deep-unary": `x = ${"-".repeat(100_000)}1`,
  "deep-lambda": `x = ${"lambda: ".repeat(50_000)}1`,
  "endless-sum": `x = ${times(200_000, () => "1", "+")}`,
  "endless-attribute": `import os\nx = os${".path".repeat(200_000)}`,
};

/** Each module imports the one before, and the last uses a value that comes from the first. */
export function moduleChain(length: number): Record<string, string> {
  const links = Array.from({ length: length - 1 }, (_, i) => [`m${i + 1}.py`, `import m${i}\nvalue = m${i}.value\n`]);
  return {
    ...Object.fromEntries(links),
    "m0.py": "value = 1\n",
    "a.py": `import m${length - 1}\nwrong: str = m${length - 1}.value\n`,
  };
}
