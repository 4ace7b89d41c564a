// Seeded programs whose files lean on each other's inferred types, in cycles too.

export const MODULES = ["a", "b", "c", "d"];

const pick = (random, items) => items[random(items.length)];

function expression(random, depth = 0) {
  const inner = () => (depth > 1 ? pick(random, ["x", "1"]) : expression(random, depth + 1));
  const module = pick(random, MODULES);
  return pick(random, [
    () => pick(random, ["1", '"s"', "None", "x", "y", "self.p", "self.q", "G"]),
    () => pick(random, ["x", "y", "self.p", "self.q"]),
    () => `${module}.f${random(2)}(${inner()})`,
    () => `${module}.C().${pick(random, ["p", "q", "m0(x)", "m1(1)"])}`,
    () => `${module}.${pick(random, ["G", "C()"])}`,
    () => `self.m${random(2)}(${inner()})`,
    () => `f${random(2)}(${inner()})`,
    () => `[${inner()}]`,
    () => `(${inner()} or ${inner()})`,
    () => `(${inner()}).${pick(random, ["real", "upper()", "p"])}`,
    () => `(${inner()} is not None)`,
  ])();
}

export function statement(random) {
  const value = expression(random);
  return pick(random, [
    `return ${value}`,
    `if x: return ${value}`,
    `y = ${value}`,
    `self.${pick(random, ["p", "q", "r"])} = ${value}`,
    `self.p: ${pick(random, ["int", "str | None"])} = ${value}`,
    `if ${value}: y = ${expression(random)}`,
    `if ${pick(random, MODULES)}.f${random(2)}(x): x + 1`,
    `while y: y = ${value}`,
    "assert x is not None",
    pick(random, ["self.q = []", `self.q.append(${value})`, `y = {"k": ${value}}`, `self.q["k"] = ${value}`]),
    pick(random, ["self.m0(x)", "self.m1(None)", "if self.p is not None: self.m0(1); self.p.real", "x.upper()"]),
    "if x is None: raise ValueError",
    `reveal_type(${value})`,
    pick(random, ["pass", "raise ValueError", "yield x", "global G; G = x", "print(x.)"]),
  ]);
}

export function header(random, name) {
  const parameter = pick(random, ["x", "x: int | None", "x: str", "x=None"]);
  const parameters = name.startsWith("m") ? `self, ${parameter}` : `${parameter}, self=C()`;
  return `def ${name}(${parameters})${pick(random, ["", "", "", " -> int", " -> bool"])}:`;
}

export function importLine(random) {
  const module = pick(random, MODULES);
  return pick(random, [`from ${module} import *`, `from ${module} import G as y`, `import ${module}`, "import os"]);
}

export function moduleText(random) {
  const definition = (indent, name) => [
    indent + header(random, name),
    ...Array.from({ length: 1 + random(3) }, () => `${indent}    ${statement(random)}`),
  ];
  return [
    `import ${MODULES.join(", ")}`,
    importLine(random),
    `class C${pick(random, ["", "", `(${pick(random, MODULES)}.C)`])}:`,
    ...definition("    ", "m0"),
    ...definition("    ", "m1"),
    ...definition("", "f0"),
    ...definition("", "f1"),
    `G = ${pick(random, MODULES)}.${pick(random, ["f0(1)", "f1(None)", "C().p"])}`,
    "",
  ].join("\n");
}
