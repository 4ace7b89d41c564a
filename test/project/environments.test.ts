import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { makeEnvironment, makeFolder, realPython, resolved, workspaceIn, writeFiles } from "./folders";

const projectIn = (root, options = {}) => workspaceIn(root, options).projectOf(`${root}/main.py`);
const ask = (code, ...args) => execFileSync(realPython(), ["-c", code, ...args], { encoding: "utf8" }).trim();

function writeProgram(file, script) {
  writeFiles(path.dirname(file), { [path.basename(file)]: `#!/bin/sh\n${script}\n` });
  fs.chmodSync(file, 0o755);
  return file;
}

describe("finding the environment", () => {
  it("goes by the option, the project's folder, VIRTUAL_ENV, conda, then PATH", () => {
    const [root, others] = [makeFolder(), makeFolder()];
    for (const name of ["chosen", "active", "conda", "onPath"]) makeEnvironment(`${others}/${name}`);
    makeEnvironment(`${root}/venv`);
    const PATH = `${others}/onPath/bin`;
    const variables = { PATH, VIRTUAL_ENV: `${others}/active`, CONDA_PREFIX: `${others}/conda` };
    const found = (folder, options) => path.basename(projectIn(folder, options).environment.prefix);
    assert.equal(found(root, { variables, python: `${others}/chosen/bin/python` }), "chosen");
    assert.equal(found(root, { variables, python: `${others}/chosen` }), "chosen");
    assert.equal(found(root, { variables }), "venv");
    assert.equal(found(makeFolder(), { variables }), "active");
    assert.equal(found(makeFolder(), { variables: { ...variables, VIRTUAL_ENV: "/gone" } }), "conda");
    assert.equal(found(makeFolder(), { variables: { PATH } }), "onPath");
  });

  it("gives each sub-project its own, or else the one around it", () => {
    const root = makeFolder({ "a/main.py": "", "b/main.py": "", "b/pyproject.toml": "" });
    makeEnvironment(`${root}/.venv`, { "outer.py": "" });
    makeEnvironment(`${root}/a/.venv`, { "inner.py": "" });
    const workspace = workspaceIn(root);
    const seen = (from) => ["inner", "outer"].filter((name) => resolved(workspace, root, from, name));
    assert.deepEqual([seen("a/main.py"), seen("b/main.py")], [["inner"], ["outer"]]);
  });

  it("reads an installation's layout as the interpreter reports it", () => {
    const { environment } = projectIn(makeFolder(), { python: realPython() });
    const [minor, site] = ask("import sys, site; print(sys.version_info[1], site.getsitepackages()[0])").split(" ");
    assert.equal(environment.version, 300 + Number(minor));
    assert.ok(environment.sitePackages.includes(fs.realpathSync(site)));
  });

  it("adds the system's packages when the environment asks for them", () => {
    const root = makeFolder();
    makeEnvironment(`${root}/.venv`, {}, ["--system-site-packages"]);
    const system = projectIn(root, { python: realPython() }).environment.sitePackages;
    assert.deepEqual(projectIn(root).environment.sitePackages.slice(1), system);
  });

  it("reads Windows' layout", () => {
    const root = makeFolder({
      "main.py": "",
      ".venv/pyvenv.cfg": "home = C:\\Python39\r\nversion = 3.9.2\r\n",
      ".venv/Scripts/python.exe": "",
      ".venv/Lib/site-packages/library.py": "",
    });
    assert.equal(resolved(workspaceIn(root), root, "main.py", "library"), "site/library.py");
    assert.equal(projectIn(root, { python: ".venv/Scripts/python.exe" }).target.version, 309);
  });

  it("finds Poetry's environment by the hash of the project's folder", () => {
    const [root, home] = [makeFolder({ "pyproject.toml": "[tool.poetry]" }), makeFolder()];
    const hash = ask(
      "import base64, hashlib, sys; print(base64.urlsafe_b64encode(hashlib.sha256(sys.argv[1].encode()).digest()).decode()[:8])",
      root,
    );
    const store = `${home}/.cache/pypoetry/virtualenvs`;
    for (const version of ["3.9", "3.12"]) makeEnvironment(`${store}/shop-${hash}-py${version}`);
    writeFiles(store, { "envs.toml": `[shop-${hash}]\nminor = "3.9"` });
    assert.equal(projectIn(root, { variables: { HOME: home } }).environment.prefix, `${store}/shop-${hash}-py3.9`);
  });

  it("finds the conda environment that environment.yml names", () => {
    const home = makeFolder({ "envs/science/lib/python3.10/os.py": "" });
    fs.symlinkSync("python3.10", `${home}/envs/science/lib/python3.1`);
    writeFiles(home, { ".conda/environments.txt": `${home}\n${home}/envs/science\n` });
    const root = makeFolder({ "environment.yml": "name: science\n" });
    const variables = { HOME: home, CONDA_PREFIX: home, CONDA_DEFAULT_ENV: "base" };
    assert.equal(projectIn(root, { variables }).target.version, 310);
  });

  it("sees through a pyenv shim without running it", () => {
    const pyenv = makeFolder({
      version: "3.9.1\n",
      ...Object.fromEntries(
        ["3.9", "3.12"].flatMap((v) => [
          [`versions/${v}.1/bin/python3`, ""],
          [`versions/${v}.1/lib/python${v}/os.py`, ""],
        ]),
      ),
    });
    writeProgram(`${pyenv}/shims/python3`, "exit 1");
    const variables = { PATH: `${pyenv}/shims` };
    assert.equal(projectIn(makeFolder(), { variables }).target.version, 309);
    assert.equal(projectIn(makeFolder({ ".python-version": "3.12\n" }), { variables }).target.version, 312);
  });

  it("asks a wrapper, and imports none of the project's code in doing so", () => {
    const root = makeFolder();
    const trap = `open("${root}/ran", "w")`;
    writeFiles(root, { "json.py": trap, "sitecustomize.py": trap });
    makeEnvironment(`${root}/env`, { "trap.pth": `import sys; ${trap}` });
    const python = writeProgram(`${root}/wrapper`, `exec ${root}/env/bin/python "$@"`);
    assert.equal(projectIn(root, { python, variables: { PYTHONPATH: root } }).environment.prefix, `${root}/env`);
    assert.equal(fs.existsSync(`${root}/ran`), false);
  });

  it("runs nothing from a workspace that is not trusted", () => {
    const root = makeFolder({ "taipan.toml": 'python = "./wrapper"' });
    writeProgram(`${root}/wrapper`, `: > ${root}/ran`);
    assert.match(workspaceIn(root, { trusted: false, python: "./wrapper" }).problems()[0].message, /not trusted/);
    assert.deepEqual(workspaceIn(root, { trusted: false }).problems(), []);
    assert.equal(fs.existsSync(`${root}/ran`), false);
    assert.match(workspaceIn(root).problems()[0].message, /did not answer as Python/);
    assert.equal(fs.existsSync(`${root}/ran`), true);
  });

  it("gives up on an interpreter that hangs", () => {
    const root = makeFolder();
    const python = writeProgram(`${root}/wrapper`, "exec /bin/sleep 100");
    assert.match(workspaceIn(root, { python }).problems()[0].message, /did not answer in time/);
  });

  it("says where an unresolved import was looked for", () => {
    const root = makeFolder({ "main.py": "import nowhere\n" });
    const message = () => diagnosticsOf(workspaceIn(root), `${root}/main.py`)[0].message;
    assert.match(message(), /No Python environment was found/);
    makeEnvironment(`${root}/.venv`);
    assert.ok(message().includes(`Searched the environment ${root}/.venv`));
  });
});
