// Where each tool keeps a project's environment, read from its files: running it takes far longer, and may run the project.
import path from "node:path";
import { parse } from "smol-toml";
import { kindOnDisk, namesIn, readTextIfAny, realPathOf } from "../files/file-system";
import { stringAt, valueAt } from "../settings/settings-file";
import { expandHome, expandVariables, homeFolder, type Variables } from "./environment-layout";

/** Each gives the folder where the tool would keep the environment of the project at `root`. */
export const ENVIRONMENT_MANAGERS: Record<string, (root: string, variables: Variables) => string | undefined> = {
  PDM: pdmEnvironment,
  Poetry: poetryEnvironment,
  pipenv: pipenvEnvironment,
  Hatch: hatchEnvironment,
  pixi: (root) => path.join(root, ".pixi/envs/default"),
  "environment.yml": condaEnvironment,
};

/** The files in a project that those depend on. */
export const MANAGER_FILE_NAMES: readonly string[] = [
  ...[".pdm-python", "poetry.toml", "Pipfile", "hatch.toml"],
  ...["environment.yml", "environment.yaml"],
];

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

function poetryEnvironment(root: string, variables: Variables): string | undefined {
  if (!kindOnDisk(path.join(root, "pyproject.toml"))) return undefined;
  const configurations = [
    path.join(root, "poetry.toml"),
    ...poetryFolders("config", variables).map((folder) => path.join(folder, "config.toml")),
  ].map(readTomlIfAny);
  const configured = (...keys: string[]) => configurations.flatMap((table) => stringAt(table, ...keys) ?? []);
  const caches = [variables.POETRY_CACHE_DIR || [], configured("cache-dir"), poetryFolders("cache", variables)].flat();
  const written = [
    variables.POETRY_VIRTUALENVS_PATH || [],
    configured("virtualenvs", "path"),
    "{cache-dir}/virtualenvs",
  ];
  const stores = new Set(
    written.flat().flatMap((store) => caches.map((cache) => store.replace("{cache-dir}", () => cache))),
  );
  for (const store of [...stores].map((folder) => path.resolve(root, expandHome(folder, variables)))) {
    const names = namesIn(store);
    if (names.length === 0) continue;
    // An environment is named `<project>-<hash of its folder>-py3.12`, and `envs.toml` says which version is in use.
    const marker = `-${hashOfPath(process.platform === "win32" ? realPathOf(root).toLowerCase() : realPathOf(root))}-py`;
    const own = names.filter((name) => name.includes(marker)).sort((a, b) => a.length - b.length);
    const newest = own.at(-1);
    if (newest === undefined) continue;
    const stem = newest.slice(0, newest.lastIndexOf("-py"));
    const minor = stringAt(readTomlIfAny(path.join(store, "envs.toml")), stem, "minor");
    return path.join(store, own.find((name) => name.endsWith(`-py${minor}`)) ?? newest);
  }
  return undefined;
}

/** Poetry, pipenv and Hatch all tell projects of one name apart by this. */
function hashOfPath(target: string): string {
  // Loading it costs more than all the rest of finding an environment.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  return createHash("sha256").update(target).digest("base64url").slice(0, 8);
}

function dataFolder(variables: Variables): string {
  return variables.XDG_DATA_HOME ?? path.join(homeFolder(variables) ?? "/", ".local/share");
}

function pdmEnvironment(root: string): string | undefined {
  const interpreter = readTextIfAny(path.join(root, ".pdm-python"))?.trim();
  return interpreter && path.resolve(root, interpreter, "../..");
}

function pipenvEnvironment(root: string, variables: Variables): string | undefined {
  if (!kindOnDisk(path.join(root, "Pipfile"))) return undefined;
  const usual = process.platform === "win32" ? "~/.virtualenvs" : path.join(dataFolder(variables), "virtualenvs");
  const store = path.resolve(root, expandVariables(variables.WORKON_HOME ?? usual, variables));
  // A `.venv` that is a file holds the environment's path or name.
  const chosen = readTextIfAny(path.join(root, ".venv"))?.trim() || variables.PIPENV_CUSTOM_VENV_NAME;
  if (chosen) return path.resolve(/[\\/]/.test(chosen) ? root : store, chosen);
  const marker = `-${hashOfPath(path.join(realPathOf(root), "Pipfile"))}`;
  const name = namesIn(store).find((each) => each.includes(marker));
  return name && path.join(store, name);
}

/** Hatch's `default` environment. */
function hatchEnvironment(root: string, variables: Variables): string | undefined {
  if (!kindOnDisk(path.join(root, "pyproject.toml"))) return undefined;
  const home = homeFolder(variables) ?? "/";
  const systemFolders = [
    path.join(home, "Library/Application Support/hatch"),
    path.join(variables.LOCALAPPDATA ?? home, "hatch"),
  ];
  const configFolders = [path.join(variables.XDG_CONFIG_HOME ?? path.join(home, ".config"), "hatch"), ...systemFolders];
  const configFile = variables.HATCH_CONFIG ?? configFolders.map((folder) => `${folder}/config.toml`).find(kindOnDisk);
  const config = readTomlIfAny(configFile ?? "");
  const expand = (written: string) => path.resolve(root, expandVariables(written, variables));

  const pyproject = readTomlIfAny(path.join(root, "pyproject.toml"));
  const tables = [readTomlIfAny(path.join(root, "hatch.toml")), valueAt(pyproject, "tool", "hatch")];
  const [chosen] = tables.flatMap((table) => stringAt(table, "envs", "default", "path") ?? []);
  if (chosen !== undefined) return expand(chosen);

  const name = (stringAt(pyproject, "project", "name") ?? path.basename(root)).toLowerCase().replace(/[-_.]+/g, "-");
  const configured = stringAt(config, "dirs", "env", "virtual");
  const data = variables.HATCH_DATA_DIR ?? stringAt(config, "dirs", "data");
  const dataFolders =
    data === undefined ? [path.join(dataFolder(variables), "hatch"), ...systemFolders] : [expand(data)];
  const stores = configured === undefined ? dataFolders.map((folder) => `${folder}/env/virtual`) : [expand(configured)];
  // A store inside the project is flat.
  const store = stores.map((folder) => path.join(folder, name)).find(kindOnDisk);
  return store && (kindOnDisk(`${store}/pyvenv.cfg`) ? store : path.join(store, hashOfPath(realPathOf(root)), name));
}

function condaEnvironment(root: string, variables: Variables): string | undefined {
  const text = readTextIfAny(path.join(root, "environment.yml")) ?? readTextIfAny(path.join(root, "environment.yaml"));
  const name = /^name:\s*["']?([^\s"'#]+)/m.exec(text ?? "")?.[1];
  if (name === undefined) return undefined;
  const known = readTextIfAny(path.join(homeFolder(variables) ?? "/", ".conda/environments.txt")) ?? "";
  return known.split(/\r?\n/).find((folder) => path.basename(folder) === name);
}
