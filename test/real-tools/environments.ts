// Environments and editable installs that the real tools have made. The builds fetch their back ends with pip's settings.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { needEnvironment } from "../checker/environments";
import { codesIn, makeFolder, moduleFrom, realPython, workspaceIn } from "../project/folders";

const PROJECT = '[project]\nname = "My.Shop"\nversion = "1"\nrequires-python = ">=3.9"\n';
/** Only these are handed on, so that no tool's own settings leak in from the machine. */
const INHERITED = /^(PATH|PIP_.*|UV_(DEFAULT_)?INDEX.*|UV_NATIVE_TLS|SSL_.*|REQUESTS_CA_BUNDLE|.*_proxy)$/i;

describe("real environment managers", function () {
  this.timeout(300_000);
  const tools = needEnvironment("tools");
  let HOME, root, variables;

  function start(files, extra = {}) {
    [HOME, root] = [makeFolder(), makeFolder({ "main.py": "import dep\n", ...files })];
    const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
    variables = { ...Object.fromEntries(inherited), HOME, ...extra };
    variables.PATH = `${path.dirname(realPython())}${path.delimiter}${variables.PATH}`;
  }

  function run(...args) {
    const { status, stdout, stderr } = spawnSync(tools, ["-m", ...args], {
      cwd: root,
      env: variables,
      encoding: "utf8",
    });
    assert.equal(status, 0, stdout + stderr);
    return stdout.trim().split("\n").at(-1);
  }

  /** `command` starts Python in the environment. Taipan must find a module that is put where that Python says. */
  function assertFound(command, extra = {}) {
    const site = run(...command, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))");
    assert.ok(site.startsWith(path.dirname(root)), site);
    fs.writeFileSync(path.join(site, "dep.py"), "");
    assert.deepEqual(codesIn(workspaceIn(root, { variables: { ...variables, ...extra } }), `${root}/main.py`), []);
  }

  for (const extra of [{}, { UV_PROJECT_ENVIRONMENT: "envs/real" }]) {
    it(`uv ${JSON.stringify(extra)}`, () => {
      start({ "pyproject.toml": PROJECT }, extra);
      assertFound(["uv", "run", "--offline", "python"]);
    });
  }

  for (const store of [undefined, "~/x", "{cache-dir}/x"]) {
    it(`Poetry, with virtualenvs.path ${store ?? "unset"}`, () => {
      start({ "pyproject.toml": PROJECT });
      if (store) run("poetry", "config", "virtualenvs.path", store);
      run("poetry", "env", "use", realPython());
      assertFound(["poetry", "run", "python"]);
    });
  }

  for (const [name, files, extra] of [
    ["its own place", {}, {}],
    ["WORKON_HOME", {}, { WORKON_HOME: "~/envs" }],
    ["a .venv file", { ".venv": "named\n" }, {}],
  ]) {
    it(`pipenv, in ${name}`, () => {
      start({ Pipfile: "[packages]\n", ...files }, extra);
      assertFound(["pipenv", "run", "python"]);
    });
  }

  for (const [name, table, store] of [
    ["its own place", "", undefined],
    ["the environment's path", 'path = "envs/mine"', undefined],
    ["a store in the project", "", ".hatch"],
    ["a store elsewhere", "", "~/stores"],
  ]) {
    it(`Hatch, in ${name}`, () => {
      start({ "pyproject.toml": `${PROJECT}[tool.hatch.envs.default]\nskip-install = true\n${table}` });
      if (store) run("hatch", "config", "set", "dirs.env.virtual", store);
      assertFound(["hatch", "run", "python"]);
    });
  }

  for (const PDM_VENV_IN_PROJECT of ["true", "false"]) {
    it(`PDM, with venv.in_project ${PDM_VENV_IN_PROJECT}`, () => {
      start({ "pyproject.toml": PROJECT }, { PDM_VENV_IN_PROJECT, PDM_CHECK_UPDATE: "false" });
      run("pdm", "install", "--no-self");
      assertFound(["pdm", "run", "python"]);
    });
  }

  it("tox, whose environment beats the project's own", () => {
    const cli = path.join(__dirname, "../../dist/cli.js");
    const install = `python -c "import sysconfig; open(sysconfig.get_path('purelib') + '/dep.py', 'w')"`;
    const commands = `commands =\n  ${install}\n  ${process.execPath} ${cli} check`;
    start({ "tox.ini": `[testenv]\nskip_install = true\nallowlist_externals = *\n${commands}\n` });
    run("uv", "venv");
    run("tox", "-e", "py");
  });
});

describe("real editable installs", function () {
  this.timeout(300_000);
  const tools = needEnvironment("tools");
  const backend = (requires, name, rest = "") =>
    `[project]\nname = "lib"\nversion = "1"\ndescription = ""\n[build-system]\nrequires = ${requires}\nbuild-backend = "${name}"\n${rest}`;
  const hatch = "[tool.hatch.build]\ndev-mode-exact = true";
  for (const [name, pyproject, source] of [
    ["setuptools, by a path", backend('["setuptools"]', "setuptools.build_meta"), "src/lib"],
    [
      "setuptools, by a hook",
      backend(
        '["setuptools"]',
        "setuptools.build_meta",
        '[tool.setuptools]\npackages = ["lib"]\npackage-dir.lib = "other"',
      ),
      "other",
    ],
    ["hatchling, by a path", backend('["hatchling"]', "hatchling.build"), "src/lib"],
    ["hatchling, by a hook", backend('["hatchling"]', "hatchling.build", hatch), "lib"],
    [
      "PDM, by a hook",
      backend('["pdm-backend"]', "pdm.backend", '[tool.pdm.build]\neditable-backend = "editables"'),
      "lib",
    ],
    ["flit", backend('["flit_core"]', "flit_core.buildapi"), "lib"],
    ["Poetry", backend('["poetry-core"]', "poetry.core.masonry.api"), "lib"],
    ["uv", backend('["uv_build"]', "uv_build"), "src/lib"],
  ]) {
    it(name, () => {
      const library = makeFolder({
        "pyproject.toml": pyproject,
        [`${source}/__init__.py`]: "",
        [`${source}/part.py`]: "",
      });
      const root = makeFolder({ "main.py": "" });
      for (const args of [
        ["venv", "--python", realPython()],
        ["pip", "install", "--python", ".venv", "-e", library],
      ]) {
        const { status, stderr } = spawnSync(tools, ["-m", "uv", ...args], { cwd: root, encoding: "utf8" });
        assert.equal(status, 0, stderr);
      }
      assert.equal(
        moduleFrom(workspaceIn(root), `${root}/main.py`, "lib.part")?.load().path,
        `${library}/${source}/part.py`,
      );
    });
  }
});
