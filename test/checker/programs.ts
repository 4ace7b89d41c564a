// Seeded functions that test, keep, change and use optional values in the ways that narrowing has to follow.

export const PRELUDE = `import os

class Box:
    def __init__(self, item: str | None, flag: bool, items: list[int]) -> None:
        self.item: str | None = item
        self.flag: bool = flag
        self.items: list[int] = items

    def clear(self) -> None:
        self.item = None

    def fill(self) -> None:
        self.item = "full"

    def flip(self) -> None:
        self.flag = not self.flag

    def reset(self) -> None:
        if self.flag:
            self.clear()

    def grow(self) -> None:
        self.items.append(1)

    @property
    def has_item(self) -> bool:
        return self.item is not None

def is_set(value: object) -> bool:
    return value is not None

def require(value: object) -> None:
    if value is None:
        raise ValueError

def is_full(box: Box) -> bool:
    return box.item is not None

def empty(box: Box) -> None:
    box.clear()

def push(items: list[int]) -> None:
    items.append(1)

def run(action) -> None:
    action()
`;

export const PARAMETERS = "a: str | None, b: str | None, flag: bool, box: Box, items: list[int]";

const pick = (random, items) => items[random(items.length)];

const TESTS = [
  ...["a is None", "a is not None", "b", "is_set(a)", "a is None and b is None", "None not in (a, b)", "ok", "not ok"],
  ...["flag", "not flag", "box.flag", "box.item is not None", "is_full(box)", "box.has_item", "items", "box.items"],
];

const STATEMENTS = [
  ...["require(a)", "require(box.item)", "assert b is not None", "a = b", 'a = "a"', "b = None", "b = box.item"],
  ...["box.clear()", "box.fill()", "box.flip()", "box.reset()", "box.grow()", "empty(box)", "run(box.clear)"],
  ...["run(box.flip)", "push(items)", "items.append(1)", "items.clear()", "flag = not flag", "box.item = a"],
];

/** The lines of a body. `use` writes the line that uses a value. */
export function bodyLines(random, use) {
  // A program that keeps to a few tests makes the same one twice.
  const tests = [pick(random, TESTS), pick(random, TESTS), pick(random, TESTS)];
  const used = () => use(pick(random, ["a", "b", "box.item", "late"]));
  const block = (depth, length) =>
    Array.from({ length }, () => {
      const nested = (header) => [header, ...block(depth + 1, 1 + random(2)).map((line) => `    ${line}`)];
      const test = pick(random, tests);
      const forms = [
        () => [pick(random, STATEMENTS)],
        () => [pick(random, STATEMENTS)],
        () => [`ok = ${pick(random, TESTS)}`],
        () => [pick(random, ['late = "late"', "late = a"])],
        () => [`if ${test}:`, `    ${used()}`],
        () => [`if ${test}:`, '    late = "late"'],
        () => [`if ${test}:`, "    raise ValueError"],
        () => nested(`if ${test}:`),
        () => [...nested(`if ${test}:`), ...nested("else:")],
        () => nested("for _ in range(len(os.sep) + 1):"),
      ];
      return pick(random, forms.slice(0, depth < 2 ? undefined : 6))();
    }).flat();
  return ["late: str | None = None", `ok = ${tests[0].replace(/\bok\b/, "flag")}`, ...block(0, 3 + random(4)), used()];
}

export function functionText(name, lines) {
  return `def ${name}(${PARAMETERS}):\n${lines.map((line) => `    ${line}\n`).join("")}`;
}
