// Small programs that use an optional value in many ways, some of them to decide on a refusal.
//
// Each defines `main(given, flag, rows)`, and records what it does in `log`. `admit(n)` stands just past a refusal.

/** `@` is the value. A `test` is true for the first good value, and false for the second. */
const KINDS = [
  {
    type: "str",
    good: ["A", "", "b"],
    uses: ["@.upper()", "len(@)", "@ + '!'", "[c for c in @]", "need(@)"],
    tests: ["@.isupper()", "'A' in @", "@.lower() == 'a'", "all(c.isupper() for c in @ + '')"],
  },
  {
    type: "int",
    good: [5, 0, 1],
    uses: ["@ + 1", "abs(@)", "@.bit_length()", "need(@)"],
    tests: ["@ > 3", "3 <= @", "@ % 2 * 5 == @ > 1"],
  },
  {
    type: "list[str]",
    good: [["x"], [], ["y"]],
    uses: ["len(@)", "@.count('x')", "sorted(@)", "[*@]", "need(@)"],
    tests: ["'x' in @", "@.count('x') > 0", "any(item == 'x' for item in @)"],
  },
];

/** How the value gets into `run`. */
const SOURCES = [
  { value: "given" },
  { value: "given", default: " = None" },
  { value: "box.field" },
  { value: "box.read" },
  { value: "fetch()" },
  { value: "found", first: "found = table.get('k')" },
  { value: "found", first: "found = fetch()" },
  { value: "item", loop: "for item in [given, given]:" },
];

/** What `run` returns, how it refuses, and how `main` tells. */
const RESULTS = [
  { type: "None", refusals: ["raise PermissionError", "return"], exit: "return", last: "log.append('end')" },
  { type: "None", refusals: ["raise PermissionError"], exit: "return", last: "pass", passed: "True" },
  { type: "int", refusals: ["raise PermissionError", "return -1"], exit: "return 0", last: "return 1" },
  { type: "int | None", refusals: ["raise PermissionError", "return None"], exit: "return None", last: "return 1" },
  { type: "str | None", refusals: ["return 'denied'"], exit: "return None", last: "return None", passed: "not result" },
  { type: "bool", refusals: ["return False"], exit: "return False", last: "return True", passed: "result" },
  { type: "bool", refusals: ["return True"], exit: "return False", last: "return False", passed: "not result" },
];

const prelude = (type) => `log: list[object] = []
class Box:
    field: ${type} | None = None
    @property
    def read(self) -> ${type} | None:
        log.append("read")
        return self.field
box = Box()
table: dict[str, ${type}] = {}
def fetch() -> ${type} | None:
    log.append("fetch")
    return box.field
def need(value: ${type}) -> ${type}:
    return value * 1
def admit(gate: int) -> None:
    log.append(("admitted", gate))
def require(is_allowed: bool) -> None:
    if not is_allowed:
        raise PermissionError
`;

const indented = (lines) => lines.map((line) => `    ${line}`);

export function generateProgram(random: (bound: number) => number) {
  const pick = (options) => options[random(options.length)];
  const [kind, source, result] = [pick(KINDS), pick(SOURCES), pick(RESULTS)];
  const use = () => pick(kind.uses).replaceAll("@", source.value);
  const test = () => pick(kind.tests).replaceAll("@", source.value);
  let gates = 0;

  const gate = () => {
    const refusal = pick(result.refusals);
    const admit = `admit(${++gates})`;
    return pick([
      () => [`if ${test()}:`, `    ${refusal}`, admit],
      () => [`if not ${test()}:`, `    ${refusal}`, admit],
      () => [`if flag or not ${test()}:`, `    ${refusal}`, admit],
      () => [`if not (flag and ${test()}):`, `    ${refusal}`, admit],
      () => [`if ${test()}:`, `    ${admit}`, "else:", `    ${refusal}`],
      () => [`if not rows:`, "    pass", `elif not ${test()}:`, `    ${refusal}`, admit],
      () => [`if any(${test()} for _ in rows):`, `    ${refusal}`, admit],
      () => [`if not all([${test()} for _ in rows]):`, `    ${refusal}`, admit],
      () => [`verdict = flag and ${test()}`, "if verdict:", `    ${refusal}`, admit],
      () => [`problems = [row for row in rows if not ${test()}]`, "if problems:", `    ${refusal}`, admit],
      () => ["is_fine = True", `if ${test()}:`, "    is_fine = False", "if not is_fine:", `    ${refusal}`, admit],
      () => [`assert not (flag and ${test()})`, admit],
      () => [`require(${test()})`, admit],
    ])();
  };
  const simple = () =>
    pick([
      () => [`log.append(${use()})`],
      () => [`log.append((fetch(), ${use()}))`],
      () => [`log.append(${use()} if flag else 0)`],
      () => [`log.append(flag or ${use()})`],
      () => [`log.append([${use()} for _ in rows])`],
      () => [`if ${test()}:`, "    log.append('yes')"],
      () => ["log.append('step')"],
      () => [`log.append(${source.value})`],
      // Where the caller goes by the result, an early exit would be a second way past the refusals.
      () => (result.passed ? ["pass"] : ["if not rows:", `    ${result.exit}`]),
      () =>
        source.value.endsWith(")") || source.value === "box.read"
          ? ["pass"]
          : ["if flag:", `    ${source.value} = ${JSON.stringify(kind.good[0])}`],
    ])();
  const block = (depth) => Array.from({ length: 1 + random(2) }, () => statement(depth)).flat();
  const statement = (depth) =>
    depth === 0
      ? pick([simple, simple, gate])()
      : pick([
          simple,
          gate,
          () => ["if flag:", ...indented(block(depth - 1))],
          () => ["if flag:", ...indented(block(depth - 1)), "else:", ...indented(block(depth - 1))],
          () => ["for _ in rows:", ...indented(block(depth - 1))],
          () => [
            "try:",
            ...indented(simple()),
            `except ${pick(["ValueError", "KeyError", "(AttributeError, TypeError)"])}:`,
            "    log.append('caught')",
          ],
        ])();

  const statements = [...block(1), ...(result.passed ? gate() : block(1))];
  const body = [
    ...(source.first ? [source.first] : []),
    ...(source.loop ? [source.loop, ...indented(statements)] : statements),
    result.last,
  ];
  const text = [
    `${prelude(kind.type)}def run(flag: bool, rows: list[int], given: ${kind.type} | None${source.default ?? ""}) -> ${result.type}:`,
    ...indented(body),
    `def main(given: ${kind.type} | None, flag: bool, rows: list[int]) -> object:`,
    ...indented([
      "box.field = given",
      "if given is not None:",
      "    table['k'] = given",
      ...(result.type === "None" ? ["run(flag, rows, given)", "result = None"] : ["result = run(flag, rows, given)"]),
      ...(result.passed ? [`if not (${result.passed}):`, "    raise PermissionError", "admit(0)"] : []),
      "return result",
    ]),
    "",
  ].join("\n");
  return { text, good: kind.good };
}
