// Where Poetry, conda and pyenv keep a project's Python, read from their files: running them takes far longer.
import path from "node:path";
import { parse } from "smol-toml";
import { kindOnDisk, namesIn, readTextIfAny, realPathOf } from "../files/file-system";
import { ancestorsOf } from "../files/paths";
import { stringAt } from "../settings/settings-file";
import { homeFolder, type Variables } from "./environment-layout";

function readTomlIfAny(file: string): unknown {
  try {
    return parse(readTextIfAny(file) ?? "");
  } catch {
    return undefined;
  }
}

/** Poetry's own folder for a kind of file, on Linux, macOS and Windows. */
function poetryFolders(kind: "cache" | "config", variables: Variables): string[] {
  const home = homeFolder(variables) ?? "/";
  const upper = kind.toUpperCase();
  const chosen = variables[`POETRY_${upper}_DIR`];
  if (chosen) return [chosen];
  const windows = kind === "cache" ? variables.LOCALAPPDATA : variables.APPDATA;
  return [
    path.join(variables[`XDG_${upper}_HOME`] ?? path.join(home, `.${kind}`), "pypoetry"),
    path.join(home, "Library", kind === "cache" ? "Caches" : "Application Support", "pypoetry"),
    ...(windows ? [path.join(windows, "pypoetry", kind === "cache" ? "Cache" : "")] : []),
  ];
}

export function poetryEnvironment(root: string, variables: Variables): string | undefined {
  if (!kindOnDisk(path.join(root, "pyproject.toml"))) return undefined;
  const configurations = [
    path.join(root, "poetry.toml"),
    ...poetryFolders("config", variables).map((folder) => path.join(folder, "config.toml")),
  ].map(readTomlIfAny);
  const configured = (...keys: string[]) => configurations.flatMap((table) => stringAt(table, ...keys) ?? []);
  const stores = [
    ...(variables.POETRY_VIRTUALENVS_PATH ? [variables.POETRY_VIRTUALENVS_PATH] : []),
    ...configured("virtualenvs", "path"),
    ...[...configured("cache-dir"), ...poetryFolders("cache", variables)].map((cache) => `${cache}/virtualenvs`),
  ];
  for (const store of stores.map((folder) => path.resolve(root, folder))) {
    const names = namesIn(store);
    if (names.length === 0) continue;
    // An environment is named `<project>-<hash of its folder>-py3.12`, and `envs.toml` says which version is in use.
    const marker = `-${hashOfFolder(root)}-py`;
    const own = names.filter((name) => name.includes(marker)).sort((a, b) => a.length - b.length);
    const newest = own.at(-1);
    if (newest === undefined) continue;
    const stem = newest.slice(0, newest.lastIndexOf("-py"));
    const minor = stringAt(readTomlIfAny(path.join(store, "envs.toml")), stem, "minor");
    return path.join(store, own.find((name) => name.endsWith(`-py${minor}`)) ?? newest);
  }
  return undefined;
}

function hashOfFolder(folder: string): string {
  const real = realPathOf(folder);
  // Loading it costs more than all the rest of finding an environment.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  const digest = createHash("sha256").update(process.platform === "win32" ? real.toLowerCase() : real);
  return digest.digest("base64url").slice(0, 8);
}

/** The active environment, except that the one named in `environment.yml` beats `base`, which is active by default. */
export function condaEnvironment(root: string, variables: Variables): string | undefined {
  if (variables.CONDA_PREFIX && variables.CONDA_DEFAULT_ENV !== "base") return variables.CONDA_PREFIX;
  const text = readTextIfAny(path.join(root, "environment.yml")) ?? readTextIfAny(path.join(root, "environment.yaml"));
  const name = /^name:\s*["']?([^\s"'#]+)/m.exec(text ?? "")?.[1];
  if (name === undefined) return variables.CONDA_PREFIX;
  const known = readTextIfAny(path.join(homeFolder(variables) ?? "/", ".conda/environments.txt")) ?? "";
  return known.split(/\r?\n/).find((folder) => path.basename(folder) === name) ?? variables.CONDA_PREFIX;
}

/** The interpreter that a pyenv shim would run in `root`. */
export function behindPyenvShim(shim: string, root: string, variables: Variables): string | undefined {
  const pyenv = path.dirname(path.dirname(shim));
  if (path.basename(path.dirname(shim)) !== "shims") return undefined;
  const files = [...ancestorsOf(root).map((folder) => path.join(folder, ".python-version")), `${pyenv}/version`];
  const chosen = variables.PYENV_VERSION || readTextIfAny(files.find(kindOnDisk) ?? "");
  const wanted = /^\s*([\w][\w.+-]*)(?=[\s:]|$)/m.exec(chosen ?? "")?.[1];
  const installed = namesIn(path.join(pyenv, "versions"));
  // `3.12` stands for the latest 3.12.x.
  const patches = installed.filter((name) => name.replace(/\.\d+$/, "") === wanted).sort((a, b) => a.length - b.length);
  const version = installed.find((name) => name === wanted) ?? patches.at(-1);
  const interpreter = version && path.join(pyenv, "versions", version, "bin", path.basename(shim));
  return interpreter && kindOnDisk(interpreter) ? interpreter : undefined;
}
