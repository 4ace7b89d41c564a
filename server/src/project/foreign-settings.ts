// Paths, excludes and versions from pyright's and mypy's settings. What is wrong there is for those tools to report.
import path from "node:path";
import { kindOnDisk } from "./file-system";
import { matchPatterns, type PathTest } from "./path-patterns";
import { relativePosix } from "./paths";
import { parsePlatform, parseVersion, type Settings } from "./settings";
import { type SettingsFile, stringAt, type Table, valueAt } from "./settings-file";

function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === "string" && item !== "");
}

function versionOf(text: string | undefined) {
  const version = parseVersion(text ?? "");
  return typeof version === "string" ? undefined : version;
}

export function readPyrightSettings(file: SettingsFile, table: Table): Settings {
  const include = stringsOf(table.include);
  const environments: unknown[] = [table.executionEnvironments].flat();
  const extraPaths = [
    table.stubPath,
    table.extraPaths,
    ...environments.map((environment) => valueAt(environment, "extraPaths")),
  ].flatMap(stringsOf);
  const venv = stringAt(table, "venv");
  const python = venv && path.resolve(file.folder, stringAt(table, "venvPath") ?? ".", venv);
  return {
    file,
    include: include.length > 0 ? matchPatterns(file.folder, include) : undefined,
    exclude: matchPatterns(file.folder, [table.exclude, table.ignore].flatMap(stringsOf)),
    extraPaths: extraPaths.map((folder) => path.resolve(file.folder, folder)),
    python: python && kindOnDisk(path.join(python, "pyvenv.cfg")) ? python : undefined,
    pythonVersion: versionOf(stringAt(table, "pythonVersion")),
    pythonPlatform: parsePlatform(stringAt(table, "pythonPlatform") ?? ""),
  };
}

export function readMypySettings(file: SettingsFile, table: Table): Settings {
  const paths = (value: unknown, separator: RegExp) =>
    stringsOf(value)
      .flatMap((text) => text.split(separator))
      .map((text) => text.trim().replace(/\$\{?MYPY_CONFIG_FILE_DIR\}?/, "."))
      .filter((text) => text !== "");
  const include = paths(table.files, /[,\n]/);
  return {
    file,
    include: include.length > 0 ? matchPatterns(file.folder, include) : undefined,
    exclude: matchExpressions(file, stringsOf(table.exclude)),
    extraPaths: paths(table.mypy_path, /[,\n]|:(?!\\)/).map((folder) => path.resolve(file.folder, folder)),
    pythonVersion: versionOf(String(table.python_version)),
    pythonPlatform: parsePlatform(stringAt(table, "platform") ?? ""),
  };
}

/** mypy excludes by regular expression, searched for in relative paths; a folder's ends in a slash. */
function matchExpressions(file: SettingsFile, sources: readonly string[]): PathTest {
  const expressions = sources.flatMap((source) => {
    const isVerbose = /^\s*\(\?x\)/.test(source);
    const compact = isVerbose ? source.replace(/(\\.|\[[^\]]*\])|\(\?x\)|#.*|\s/g, "$1") : source;
    try {
      return [new RegExp(compact.replaceAll("(?P<", "(?<"))];
    } catch {
      file.report("warning", ["mypy", "exclude"], `Taipan cannot use the expression ${JSON.stringify(source)}`);
      return [];
    }
  });
  return (target) => {
    const relative = relativePosix(file.folder, target) + (/\.pyi?$/.test(target) ? "" : "/");
    return expressions.some((expression) => expression.test(relative));
  };
}
