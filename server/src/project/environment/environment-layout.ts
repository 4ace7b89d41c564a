import path from "node:path";
import type { PythonVersion } from "../../syntax/version";
import { kindOnDisk, namesIn, readTextIfAny, realPathOf } from "../files/file-system";

export type Variables = Readonly<Record<string, string | undefined>>;

/** What an environment's files say about it, with nothing run. */
export interface EnvironmentLayout {
  /** `sys.prefix`: the folder of a virtual environment or an installation. */
  readonly prefix: string;
  readonly version: PythonVersion | undefined;
  readonly sitePackages: readonly string[];
  /** Where the standard library's source is. */
  readonly standardLibrary: string | undefined;
}

const existing = (folders: readonly string[]): string[] => [
  ...new Set(folders.filter((folder) => kindOnDisk(folder) === "directory").map(realPathOf)),
];

export const homeFolder = (variables: Variables): string | undefined => variables.HOME ?? variables.USERPROFILE;

export function expandHome(written: string, variables: Variables): string {
  return written.replace(/^~(?=[\\/]|$)/, () => homeFolder(variables) ?? "~");
}

/** Expands `~`, `$NAME`, `${NAME}` and `${NAME:-default}`. A name that is not set stays as it is written. */
export function expandVariables(written: string, variables: Variables): string {
  return expandHome(written, variables).replace(
    /\$(\w+)|\$\{(\w+)(?::?-([^}]*))?\}/g,
    (whole, bare?: string, braced?: string, fallback?: string) => variables[bare ?? braced ?? ""] ?? fallback ?? whole,
  );
}

export const isInterpreterName = (name: string): boolean => /^(python|pypy)[\d.]*[tw]?(\.exe)?$/i.test(name);

/** The version in `3.12.1`, `python3.12` or `python312.dll`. */
function versionIn(text: string | undefined): PythonVersion | undefined {
  const minor = /^(?:python|pypy)?3\.?(\d+)/i.exec(text ?? "")?.[1];
  return minor === undefined ? undefined : 300 + Number(minor);
}

/** The names such as `python3.12` in `lib` or Fedora's `lib64`, narrowed to the version when it is known. */
function libraryNames(prefix: string, version: PythonVersion | undefined): string[] {
  return [...new Set(["lib", "lib64"].flatMap((folder) => namesIn(path.join(prefix, folder))))].filter(
    (name) => /^(python|pypy)3\.\d+t?$/.test(name) && (version === undefined || versionIn(name) === version),
  );
}

export function layoutOfFolder(prefix: string, variables: Variables): EnvironmentLayout | undefined {
  return virtualLayout(prefix, variables) ?? installationLayout(prefix, undefined, variables);
}

/** Absent when the file is a wrapper, or the layout is not a usual one. */
export function layoutOfInterpreter(interpreter: string, variables: Variables): EnvironmentLayout | undefined {
  const folder = path.dirname(interpreter);
  const virtual = virtualLayout(path.dirname(folder), variables) ?? virtualLayout(folder, variables);
  if (virtual) return virtual;
  const real = realPathOf(interpreter);
  if (!isInterpreterName(path.basename(real))) return undefined;
  return baseLayout(path.dirname(real), versionIn(path.basename(real)), variables);
}

/** The interpreter is in the prefix on Windows, and in its `bin` elsewhere. */
function baseLayout(home: string, version: PythonVersion | undefined, variables: Variables) {
  return installationLayout(path.basename(home) === "bin" ? path.dirname(home) : home, version, variables);
}

function virtualLayout(prefix: string, variables: Variables): EnvironmentLayout | undefined {
  const text = readTextIfAny(path.join(prefix, "pyvenv.cfg"));
  if (text === undefined) return undefined;
  const value = (key: string) => new RegExp(`^[ \\t]*${key}[ \\t]*=(.*)$`, "im").exec(text)?.[1]?.trim();
  const version = versionIn(value("version") ?? value("version_info") ?? libraryNames(prefix, undefined)[0]);
  const home = value("home");
  // Homebrew's `home` holds only links to the interpreters.
  const linked = version && home && path.dirname(realPathOf(path.join(home, `python3.${version % 100}`)));
  const [base] = [home, linked].flatMap((folder) => (folder && baseLayout(folder, version, variables)) || []);
  const seesSystem = value("include-system-site-packages")?.toLowerCase() === "true";
  const own = libraryNames(prefix, version).flatMap((name) => [`lib/${name}`, `lib64/${name}`]);
  return {
    prefix,
    version,
    sitePackages: existing([
      ...[...own, "Lib"].map((library) => path.join(prefix, library, "site-packages")),
      ...(seesSystem && base ? base.sitePackages : []),
    ]),
    standardLibrary: base?.standardLibrary,
  };
}

function installationLayout(
  prefix: string,
  knownVersion: PythonVersion | undefined,
  variables: Variables,
): EnvironmentLayout | undefined {
  // `os.py` is the landmark by which CPython finds its own library.
  const libraries = existing(
    [...libraryNames(prefix, knownVersion).flatMap((name) => [`lib/${name}`, `lib64/${name}`]), "Lib"]
      .map((library) => path.join(prefix, library))
      .filter((library) => kindOnDisk(path.join(library, "os.py"))),
  );
  const [standardLibrary] = libraries;
  if (standardLibrary === undefined || libraries.length > 1) return undefined;
  const name = path.basename(standardLibrary);
  const version = versionIn(name) ?? versionIn(namesIn(prefix).find((file) => /^python3\d+\.dll$/i.test(file)));
  const folders = [
    `local/lib/${name}/dist-packages`,
    `local/lib/${name}/site-packages`,
    "lib/python3/dist-packages",
    `lib/${name}/dist-packages`,
    `local/lib64/${name}/site-packages`,
    `lib64/${name}/site-packages`,
    `lib/${name}/site-packages`,
  ].map((folder) => path.join(prefix, folder));
  return {
    prefix,
    version,
    sitePackages: existing([...userSites(version, variables), ...folders, path.join(standardLibrary, "site-packages")]),
    standardLibrary,
  };
}

/** Where `pip install --user` puts packages, on each system. */
function userSites(version: PythonVersion | undefined, variables: Variables): string[] {
  const home = homeFolder(variables);
  if (version === undefined || home === undefined || variables.PYTHONNOUSERSITE) return [];
  const minor = version % 100;
  const base = variables.PYTHONUSERBASE;
  return [
    path.join(base ?? path.join(home, ".local"), `lib/python3.${minor}`),
    path.join(base ?? path.join(home, `Library/Python/3.${minor}`), "lib/python"),
    path.join(base ?? path.join(variables.APPDATA ?? home, "Python"), `Python3${minor}`),
  ].map((library) => path.join(library, "site-packages"));
}
