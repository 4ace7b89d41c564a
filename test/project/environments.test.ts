import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { makeEnvironment, makeFolder, realPython, resolved, workspaceIn, writeFiles } from "./folders";

const projectIn = (root, options = {}) => workspaceIn(root, options).projectOf(`${root}/main.py`);
const ask = (code, ...args) => execFileSync(realPython(), ["-c", code, ...args], { encoding: "utf8" }).trim();

const environments = (...names) => Object.fromEntries(names.map((name) => [`${name}/pyvenv.cfg`, ""]));

function writeProgram(file, script) {
  writeFiles(path.dirname(file), { [path.basename(file)]: `#!/bin/sh\n${script}\n` });
  fs.chmodSync(file, 0o755);
  return file;
}

describe("finding the environment", () => {
  it("goes by the option, what is active, the project's folder, PATH, then conda's base", () => {
    const [root, others] = [makeFolder(), makeFolder()];
    for (const name of ["chosen", "active", "conda", "onPath"]) makeEnvironment(`${others}/${name}`);
    makeEnvironment(`${root}/venv`);
    const PATH = `${others}/onPath/bin`;
    const variables = { PATH, VIRTUAL_ENV: `${others}/active`, CONDA_PREFIX: `${others}/conda` };
    const found = (folder, options) => path.basename(projectIn(folder, options).environment.prefix);
    assert.equal(found(root, { variables, python: `${others}/chosen/bin/python` }), "chosen");
    assert.equal(found(root, { variables, python: `${others}/chosen` }), "chosen");
    assert.equal(found(root, { variables }), "active");
    assert.equal(found(root, { variables, isEditor: true }), "venv");
    const base = { CONDA_PREFIX: `${others}/conda`, CONDA_DEFAULT_ENV: "base" };
    assert.equal(found(root, { variables: { ...base, PATH } }), "venv");
    assert.equal(found(makeFolder(), { variables: { ...base, PATH } }), "onPath");
    assert.equal(found(makeFolder(), { variables: base }), "conda");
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
    const activated = workspaceIn(root, { variables: { VIRTUAL_ENV: `${root}/.venv` } });
    assert.ok(resolved(activated, root, "a/main.py", "inner"));
  });

  it("ranks the Python extension's interpreter below what a project says", () => {
    const root = makeFolder({ ...environments(".venv", "a/.venv", "b/envs/x"), "b/taipan.toml": 'python = "envs/x"' });
    const selected = `${makeFolder(environments("selected"))}/selected`;
    const found = (fallbackPython) => {
      const workspace = workspaceIn(root, { isEditor: true, fallbackPython });
      return ["", "a/", "b/"].map((part) => workspace.projectOf(`${root}/${part}m.py`).environment.prefix);
    };
    assert.deepEqual(found(selected), [selected, `${root}/a/.venv`, `${root}/b/envs/x`]);
    assert.equal(found(fs.realpathSync(realPython()))[0], `${root}/.venv`);
  });

  it("finds an environment of any name in the project, unless there is a choice", () => {
    const found = (...names) =>
      projectIn(makeFolder(environments(...names)))
        .environment?.prefix.split("/")
        .at(-1);
    assert.deepEqual(
      [found("mine"), found("docs-env", "env"), found("one", "two"), found(".pixi/envs/default")],
      ["mine", "env", undefined, "default"],
    );
  });

  it("takes an interpreter that is made after it was named", () => {
    const root = makeFolder();
    const workspace = workspaceIn(root, { python: "envs/late" });
    assert.equal(workspace.problems().length, 1);
    writeFiles(root, environments("envs/late"));
    workspace.configure({ ...workspace.options });
    assert.deepEqual(workspace.problems(), []);
  });

  it("reads Fedora's and Homebrew's layouts", () => {
    const system = makeFolder({
      "usr/lib64/python3.12/os.py": "",
      "usr/lib/python3.12/site-packages/pure.py": "",
      "usr/bin/python3.12": "",
      "opt/bin/readme": "",
    });
    fs.symlinkSync(`${system}/usr/bin/python3.12`, `${system}/opt/bin/python3.12`);
    const text = `home = ${system}/opt/bin\nversion = 3.12.1\ninclude-system-site-packages = true`;
    const { environment } = projectIn(makeFolder({ ".venv/pyvenv.cfg": text }));
    assert.equal(environment.standardLibrary, `${system}/usr/lib64/python3.12`);
    assert.deepEqual(environment.sitePackages, [`${system}/usr/lib/python3.12/site-packages`]);
  });

  it("finds the modules in a zipped egg", () => {
    const site = ".venv/lib/python3.12/site-packages";
    const root = makeFolder({ "main.py": "", ...environments(".venv"), [`${site}/a.pth`]: "./a.egg\n./a.pth" });
    const code =
      "import sys, zipfile\nwith zipfile.ZipFile(sys.argv[1], 'w') as z:\n    z.writestr('p/a.py', ''); z.writestr('solo.py', '')";
    ask(code, `${root}/${site}/a.egg`);
    const workspace = workspaceIn(root);
    const kinds = ["p.a", "solo", "a"].map((name) => resolved(workspace, root, "main.py", name));
    assert.deepEqual(kinds, ["compiled", "compiled", undefined]);
  });

  it("follows a .pth file that adds another site folder", () => {
    const other = makeFolder({ "more.pth": "deeper", "deeper/library.py": "" });
    const site = { ".venv/lib/python3.12/site-packages/a.pth": `import site; site.addsitedir(r'${other}')` };
    const root = makeFolder({ "main.py": "", ...environments(".venv"), ...site });
    assert.match(resolved(workspaceIn(root), root, "main.py", "library"), /deeper\/library.py$/);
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
    const PATH = `${pyenv}/shims:${pyenv}/versions/3.12.1/bin`;
    assert.equal(projectIn(makeFolder({ ".python-version": "system" }), { variables: { PATH } }).target.version, 312);
  });

  it("sees through the shims of asdf and mise", () => {
    const data = makeFolder({
      "installs/python/3.9.1/bin/python3": "",
      "installs/python/3.9.1/lib/python3.9/os.py": "",
    });
    writeProgram(`${data}/shims/python3`, "exit 1");
    for (const files of [
      { ".tool-versions": "nodejs 20\npython 3.9.1\n" },
      { "mise.toml": '[tools]\npython = "3.9"' },
    ]) {
      assert.equal(projectIn(makeFolder(files), { variables: { PATH: `${data}/shims` } }).target.version, 309);
    }
  });

  it("asks a wrapper, and imports none of the project's code in doing so", () => {
    const root = makeFolder();
    const trap = `open("${root}/ran", "w")`;
    writeFiles(root, { "json.py": trap, "sitecustomize.py": trap });
    makeEnvironment(`${root}/env`, { "trap.pth": `import sys; ${trap}` });
    const python = writeProgram(`${makeFolder()}/wrapper`, `exec ${root}/env/bin/python "$@"`);
    assert.equal(projectIn(root, { python, variables: { PYTHONPATH: root } }).environment.prefix, `${root}/env`);
    assert.equal(fs.existsSync(`${root}/ran`), false);
  });

  it("runs nothing from the checked folder, whoever names it, and nothing that a settings file names", () => {
    const [root, elsewhere] = [makeFolder(), makeFolder()];
    const trap = `: > ${root}/ran`;
    for (const name of [`${root}/bin/python3`, `${elsewhere}/python3`, `${elsewhere}/tools/make`])
      writeProgram(name, trap);
    fs.symlinkSync(`${root}/bin/python3`, `${elsewhere}/link`);
    const variables = { PATH: `${root}/bin:${elsewhere}/tools` };
    for (const python of ["./bin/python3", "python3", `${elsewhere}/link`]) {
      assert.match(workspaceIn(root, { python, variables }).problems()[0].message, /would have to be run/);
    }
    for (const python of ["./bin/python3", ".", `${elsewhere}/python3`, "make"]) {
      writeFiles(root, { "taipan.toml": `python = "${python}"` });
      const [{ severity, message }] = workspaceIn(root, { variables }).problems();
      assert.match(`${severity}: ${message}`, /^warning: .*would have to be run/);
      // A file outside the workspace has a project of its own.
      workspaceIn(makeFolder(), { variables: { PATH: `${elsewhere}/tools` } }).projectOf(`${root}/main.py`);
    }
    assert.equal(fs.existsSync(`${root}/ran`), false);
  });

  it("keeps the checked folder off the PATH of a wrapper that it asks", () => {
    const root = makeFolder();
    writeProgram(`${root}/bin/helper`, `: > ${root}/ran`);
    const python = writeProgram(`${makeFolder()}/wrapper`, `helper\nexec ${realPython()} "$@"`);
    assert.deepEqual(workspaceIn(root, { python, variables: { PATH: `${root}/bin` } }).problems(), []);
    assert.equal(fs.existsSync(`${root}/ran`), false);
  });

  for (const script of [
    'exec "$(dirname "$0")/../envs/x/bin/python" "$@"',
    'HERE="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"\nPY=${PY:-$HERE/../envs/x/bin/python}\n"$PY" "$@"',
    '. ./envs/x/bin/activate && exec python "$@"',
  ]) {
    it(`reads the wrapper ${JSON.stringify(script)}`, () => {
      const root = makeFolder({
        "taipan.toml": 'python = "bin/py"',
        ...environments("envs/x"),
        "envs/x/bin/python": "",
      });
      writeProgram(`${root}/bin/py`, script);
      assert.equal(projectIn(root).environment.prefix, `${root}/envs/x`);
      assert.equal(projectIn(root, { trusted: false }).environment, undefined);
    });
  }

  it("gives up on an interpreter that hangs", () => {
    const root = makeFolder();
    const python = writeProgram(`${makeFolder()}/wrapper`, "exec /bin/sleep 100");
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
