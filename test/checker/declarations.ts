// Seeded programs that are mostly declarations, so that most edits to them fall outside the bodies of functions.
import { MODULES } from "./tangle";

const pick = (random, items) => items[random(items.length)];
const className = (random) => pick(random, ["C", "D", `${pick(random, MODULES)}.${pick(random, ["C", "D"])}`]);
const member = (random) => pick(random, ["p", "q", "m0", "m1", "__len__", "__call__"]);

function annotation(random) {
  const name = className(random);
  return pick(random, ["int", "str | None", "T", "A", `"${name}"`, `list[${name}]`, name, "Sized", "Optional[int]"]);
}

function expression(random) {
  const owner = pick(random, ["self", "x", `${className(random)}()`, className(random)]);
  return pick(random, [
    ...["1", '"s"', "None", "[]", "x", "G", "H", "len", "os.sep", "__doc__"],
    `${pick(random, MODULES)}.${pick(random, ["G", "H", "f0(1)", "f1"])}`,
    ...[`f${random(2)}(${pick(random, ["x", "G", "", "None", "C()", "1, 2"])})`, `${className(random)}(1)`],
    ...[`${owner}.${member(random)}`, `${owner}.${member(random)}`, `${owner}.m${random(2)}(G)`, `len(${owner})`],
  ]);
}

export function statement(random) {
  const value = expression(random);
  return pick(random, [
    ...[`reveal_type(${value})`, `reveal_type(${value})`, `return ${value}`, `y: ${annotation(random)} = ${value}`],
    ...[`self.${pick(random, ["p", "q"])} = ${value}`, `G.append(${value})`, `${value}.real`],
    pick(random, [`global H; H = ${value}`, "if H: G + 1", `assert isinstance(x, ${className(random)})`, "x.upper()"]),
  ]);
}

export function header(random, name) {
  const parameter = pick(random, ["x", `x: ${annotation(random)}`, `x: ${annotation(random)} = G`, "x=None, *rest"]);
  const returns = pick(random, ["", ` -> ${annotation(random)}`]);
  return `def ${name}(${name.startsWith("f") ? "" : "self, "}${parameter})${returns}:`;
}

export function importLine(random) {
  const module = pick(random, MODULES);
  const names = ["C", "D", "G", "H", "f0", "A", "T"].filter(() => random(4) === 0);
  return pick(random, [
    ...[`from ${module} import ${["f1", ...names].join(", ")}`, `from ${module} import ${["H", ...names].join(", ")}`],
    ...["import os", "import os.path, sys as os", `from ${module} import *`, "from __future__ import annotations"],
  ]);
}

function definition(random, name) {
  const decorator = pick(random, ["property", "staticmethod", "overload", "abstractmethod", "f0"]);
  const body = Array.from({ length: 1 + random(2) }, () => `    ${statement(random)}`);
  return [...(random(5) === 0 ? [`@${decorator}`] : []), header(random, name), ...body];
}

const indented = (lines) => lines.map((line) => `    ${line}`);

export function memberLines(random) {
  const name = member(random);
  if (random(2) === 0) return definition(random, pick(random, [name, name, "__init__"]));
  const typed = `${name}: ${annotation(random)}`;
  return [
    pick(random, [typed, `${typed} = ${expression(random)}`, `${name} = ${expression(random)}`, '__slots__ = ("p",)']),
  ];
}

function classLines(random, name) {
  const base = pick(random, ["", "", className(random), "Protocol", "Generic[T]", "NamedTuple", "Enum", "TypedDict"]);
  const members = Array.from({ length: 1 + random(3) }, () => memberLines(random));
  return [...(random(4) === 0 ? ["@dataclass"] : []), `class ${name}(${base}):`, ...indented(members.flat())];
}

export function topLevelLines(random) {
  const variable = pick(random, ["G", "H"]);
  const assignment = () => `${variable} = ${expression(random)}`;
  const test = pick(random, ["H", "TYPE_CHECKING", "not TYPE_CHECKING", 'os.name == "nt"']);
  return pick(random, [
    () => definition(random, pick(random, ["f0", "f1", "f2"])),
    () => classLines(random, pick(random, ["C", "D"])),
    () => [pick(random, [assignment(), `${variable}: ${annotation(random)}`, `${variable} = []`, `del ${variable}`])],
    () => [
      pick(random, [importLine(random), `assert ${variable}`, `C.p = ${expression(random)}`, "len = 1", '"Text."']),
    ],
    () => [pick(random, [`A = ${annotation(random)}`, 'T = TypeVar("T", bound=int)', '__all__ = ["G", "f2", "C"]'])],
    () => [`if ${test}:`, ...indented(topLevelLines(random))],
    () => ["try:", ...indented([assignment(), "H = True"]), "except ImportError:", ...indented(topLevelLines(random))],
  ])();
}

export function moduleText(random) {
  return [
    `import ${MODULES.join(", ")}`,
    importLine(random),
    "from abc import abstractmethod; from dataclasses import dataclass; from enum import Enum",
    "from typing import TYPE_CHECKING, Generic, NamedTuple, Optional, Protocol, Sized, TypedDict, TypeVar, overload",
    'T = TypeVar("T")',
    ...classLines(random, "C"),
    ...definition(random, "f0"),
    ...Array.from({ length: 4 }, () => topLevelLines(random)).flat(),
    "",
  ].join("\n");
}
