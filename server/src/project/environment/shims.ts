/** Which interpreter a shim of pyenv, asdf or mise would start, read from their version files. */
import path from "node:path";
import { kindOnDisk, namesIn, readTextIfAny } from "../files/file-system";
import { ancestorsOf } from "../files/paths";
import { homeFolder, type Variables } from "./environment-layout";

const PLAIN_VERSION = /^\s*(\w[\w.+-]*)(?=[\s:]|$)/m;
const TOOL_VERSIONS = /^python\s+(\w[\w.+-]*)(?=\s|$)/m;
const MISE_VERSION = /^python\s*=[^"'\n]*["'](\w[\w.+-]*)["']/m;

/** Each file that may choose the version, with how to find the version in it. */
type VersionFile = readonly [path: string, pattern: RegExp];

export const VERSION_FILE_NAMES: readonly string[] = [".python-version", ".tool-versions", "mise.toml", ".mise.toml"];

/** The interpreter that the shim would start in `root`, or "system" when it would go on down `PATH`. */
export function behindShim(shim: string, root: string, variables: Variables): string | undefined {
  if (path.basename(path.dirname(shim)) !== "shims") return undefined;
  const manager = path.dirname(path.dirname(shim));
  const isPyenv = kindOnDisk(path.join(manager, "installs")) === undefined;
  const store = path.join(manager, isPyenv ? "versions" : "installs/python");
  const wanted = isPyenv ? pyenvVersion(manager, root, variables) : toolVersion(root, variables);
  if (wanted === "system") return wanted;
  const installed = namesIn(store);
  // `3.12` stands for the latest 3.12.x.
  const patches = installed.filter((name) => name.replace(/\.\d+$/, "") === wanted).sort((a, b) => a.length - b.length);
  const version = installed.find((name) => name === wanted) ?? patches.at(-1);
  const interpreter = version && path.join(store, version, "bin", path.basename(shim));
  return interpreter && kindOnDisk(interpreter) ? interpreter : undefined;
}

function pyenvVersion(pyenv: string, root: string, variables: Variables): string | undefined {
  const files = [...ancestorsOf(root).map((folder) => path.join(folder, ".python-version")), `${pyenv}/version`];
  return PLAIN_VERSION.exec(variables.PYENV_VERSION ?? "")?.[1] ?? firstIn(files.map((file) => [file, PLAIN_VERSION]));
}

function toolVersion(root: string, variables: Variables): string | undefined {
  const home = homeFolder(variables) ?? "/";
  const files = [...ancestorsOf(root), home].flatMap((folder): VersionFile[] => [
    [path.join(folder, "mise.toml"), MISE_VERSION],
    [path.join(folder, ".mise.toml"), MISE_VERSION],
    [path.join(folder, ".tool-versions"), TOOL_VERSIONS],
    [path.join(folder, ".config/mise/config.toml"), MISE_VERSION],
  ]);
  return (
    PLAIN_VERSION.exec(variables.ASDF_PYTHON_VERSION ?? variables.MISE_PYTHON_VERSION ?? "")?.[1] ?? firstIn(files)
  );
}

function firstIn(files: readonly VersionFile[]): string | undefined {
  return files.map(([file, pattern]) => pattern.exec(readTextIfAny(file) ?? "")?.[1]).find(Boolean);
}
