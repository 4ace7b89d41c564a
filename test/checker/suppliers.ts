// Seeded programs whose classes get their attributes from the files that import them.
import { MODULES } from "./tangle";

const pick = (random, items) => items[random(items.length)];
const attribute = (random) => pick(random, ["p", "q", "r", "s"]);

function receiver(random) {
  const module = pick(random, MODULES);
  return pick(random, [
    "self",
    "self",
    "x",
    "y",
    `${module}.C()`,
    `${module}.C()`,
    `${module}.C`,
    module,
    `${module}.f0`,
  ]);
}

function expression(random) {
  const read = `${receiver(random)}.${attribute(random)}`;
  return pick(random, [
    "1",
    '"s"',
    "None",
    "None",
    "x",
    "G",
    `${pick(random, MODULES)}.C()`,
    read,
    read,
    `${read}.real`,
  ]);
}

export function statement(random) {
  const [name, value] = [attribute(random), expression(random)];
  const place = `${receiver(random)}.${name}`;
  return pick(random, [
    ...[`${place} = ${value}`, `${place} = ${value}`, `self.${name} = ${value}`, `self.${name} += 1`],
    ...[`reveal_type(${place})`, `reveal_type(${place})`, `reveal_type(${value})`, `self.${name}.real`],
    ...[`if ${place}: return ${value}`, `y = ${value}`, "reveal_type(x)", "pass", "raise AttributeError"],
    pick(random, [
      `self.m${random(2)}(${value})`,
      `super().${pick(random, [name, "m0(1)"])}`,
      "global G; G = 1",
      "G or 1",
    ]),
    pick(random, [
      `setattr(${receiver(random)}, ${pick(random, [`"${name}"`, "x"])}, ${value})`,
      `if x == "${name}": return ${value}`,
      `return getattr(self.${name}, x)`,
      `print(${name}=1)`,
    ]),
  ]);
}

export function header(random, name) {
  const isMethod = !name.startsWith("f");
  return `def ${name}(${isMethod ? `self, ${pick(random, ["x", "x=None"])}` : "x, self=None"}):`;
}

export function importLine(random) {
  const module = pick(random, MODULES);
  return pick(random, [
    `from ${module} import C as B`,
    `B = ${module}.C`,
    "B = object",
    `${module}.C.p = 1; B = object`,
  ]);
}

export function moduleText(random) {
  const definition = (indent, name) => [
    indent + header(random, name),
    ...Array.from({ length: 1 + random(3) }, () => `${indent}    ${statement(random)}`),
  ];
  return [
    `import ${MODULES.join(", ")}`,
    importLine(random),
    `class C${pick(random, ["", "", "(B)", `(${pick(random, MODULES)}.C, B)`])}:`,
    `    ${attribute(random)} = ${pick(random, ["None", "None", "1"])}`,
    ...definition("    ", pick(random, ["__init__", "__init__", "m1", "__getattr__"])),
    ...definition("    ", "m0"),
    ...definition("", "f0"),
    ...definition("", "f1"),
    `G = ${pick(random, ["None", "1"])}`,
    "",
  ].join("\n");
}
