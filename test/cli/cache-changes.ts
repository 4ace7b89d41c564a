// A seeded project with an environment, and the things that happen to it between two checks.
import fs from "node:fs";
import path from "node:path";
import { edited, editedAnywhere } from "../checker/edited";
import { MODULES } from "../checker/tangle";
import { makeEnvironment, makeFolder, writeFiles } from "../project/folders";

const pick = (random, items) => items[random(items.length)];

/** Each reads one thing, so that it stays in the cache unless that very thing changes. */
function reader(random) {
  const module = pick(random, MODULES);
  const [name, method] = [pick(random, ["p", "q", "r", "s"]), `m${random(2)}`];
  const shown = (value, imports = `import ${module}`) => `${imports}\nreveal_type(${value})\n`;
  return pick(random, [
    ...[`${module}.C().${name}`, `${module}.C.${name}`, `${module}.${name}`, `${module}.G`].map((each) => shown(each)),
    ...[`${module}.f${random(2)}(None)`, `${module}.C().${method}(1)`, `${module}.C(1)`].map((each) => shown(each)),
    `import ${module}\n\ndef use(c: ${module}.C):\n    if c.${name}:\n        c.${method}(1)\n        c.${name}.real\n`,
    `import ${module}\n\nclass D(${module}.C):\n    def ${method}(self, x): reveal_type(x)\n`,
    shown(pick(random, ["G", "f0", "C"]), `from ${module} import *`),
    // Functions that are clean for as long as the value is a number, or is there at all.
    ...[0, 1, 2].map(() => functions(random)),
    shown("helper()", ""),
    ...["library", "extra", "extr", "pkg.inner", "pkg.iner", "tool", "colorsys"].map((each) =>
      shown(`${each}.value`, `import ${each}`),
    ),
    shown("inner.value", "from pkg import inner"),
    shown("value", "from pkg.user import value"),
  ]);
}

function functions(random) {
  const use = (_, i) => {
    const [module, name] = [pick(random, MODULES), pick(random, ["p", "q", "r", "s"])];
    const value = pick(random, [`C().${name}`, name, "G", `f${random(2)}(1)`, `C().m${random(2)}(None)`]);
    return `def use${i}():\n    return ${module}.${value}${pick(random, [" + 1", ".upper()", ""])}\n`;
  };
  return [`import ${MODULES.join(", ")}\n`, ...Array.from({ length: 6 }, use)].join("");
}

const valueText = (random) => `value = ${pick(random, ["1", '"s"', "None"])}\n`;

/** Files that come, go and change, each with its possible texts. */
const OPTIONAL_FILES = {
  "extra.py": valueText,
  "extra.pyi": () => "value: bytes\n",
  "extra/__init__.py": valueText,
  "colorsys.py": valueText,
  "helpers.py": (random) => `def ${pick(random, ["helper", "other"])}(): pass\n`,
  "pkg/__init__.py": (random) => pick(random, ["", "inner = 1\n", "__path__ = extend_path(__path__, __name__)\n"]),
  "pkg/inner.py": valueText,
  "pkg/user.py": (random) => `from ${pick(random, [".inner", "inner", "tool"])} import value\n`,
  "scripts/tool.py": valueText,
  "conftest.py": (random) => pick(random, ["", 'import sys\nsys.path.append("scripts")\n']),
  "requirements.txt": (random) => pick(random, ["library\n", "extra\n", "tool\n"]),
  ".gitignore": (random) => `${pick(random, MODULES)}.py\n`,
  "taipan.toml": (random) =>
    pick(random, [
      "strict = true\n",
      "extended-narrowing = false\n",
      'extra-paths = ["scripts"]\n',
      `exclude = ["${pick(random, MODULES)}.py"]\n`,
      '[severity]\nattr-defined = "warning"\n',
    ]),
};

const INSTALLED_FILES = {
  "library.py": valueText,
  "library/__init__.py": (random) => pick(random, ["from .core import value\n", valueText(random)]),
  "library/core.py": valueText,
  "library-stubs/__init__.pyi": () => "value: bytes\n",
  "pkg/inner.py": valueText,
  "extra.py": valueText,
};

export function makeProject(programs, random) {
  const root = makeFolder({
    ...Object.fromEntries(MODULES.map((name) => [`${name}.py`, programs.moduleText(random)])),
    ...Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`reader${i}.py`, reader(random)])),
  });
  const project = { root, programs, site: makeEnvironment(path.join(root, ".venv")) };
  for (let i = 0; i < 6; i++) {
    toggle(root, OPTIONAL_FILES, random);
    toggle(project.site, INSTALLED_FILES, random);
  }
  return project;
}

function toggle(folder, files, random) {
  const name = pick(random, Object.keys(files));
  const file = path.join(folder, name);
  if (!fs.existsSync(file) || random(2))
    return `wrote ${name} in ${writeFiles(folder, { [name]: files[name](random) })}`;
  fs.rmSync(file);
  if (fs.readdirSync(path.dirname(file)).length === 0 && name.includes("/")) fs.rmdirSync(path.dirname(file));
  return `deleted ${file}`;
}

/** Makes one change, and says what it was. */
export function change({ root, site, programs }, random) {
  const [file, other] = [0, 1].map(() => path.join(root, `${pick(random, MODULES)}.py`));
  const kind = random(20);
  if (kind < 4) return toggle(root, OPTIONAL_FILES, random);
  if (kind < 6) return toggle(site, INSTALLED_FILES, random);
  if (!fs.existsSync(file)) return (fs.writeFileSync(file, programs.moduleText(random)), `added ${file}`);
  if (kind === 6) return (fs.renameSync(file, random(2) ? other : `${file.slice(0, -3)}2.py`), `renamed ${file}`);
  fs.writeFileSync(file, (random(3) ? edited : editedAnywhere)(programs, fs.readFileSync(file, "utf8"), random));
  return `edited ${file}`;
}
