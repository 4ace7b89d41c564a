/** Reads pyright's settings file, and those that it extends. */
import path from "node:path";
import { isEnvironmentFolder } from "../../environment/discovery";
import { matchPatterns, type PathTest } from "../../files/path-patterns";
import { type ExecutionEnvironment, parsePlatform, type Settings } from "../settings";
import { isTable, type SettingsFile, stringAt, stringsOf, type Table, valueAt } from "../settings-file";
import { faultInSwitch, isPyrightSwitch } from "./pyright-rules";
import { versionOf } from "./tool";

const TARGET_KEYS = ["extraPaths", "pythonVersion", "pythonPlatform"];
const PROJECT_KEYS = [
  ...TARGET_KEYS,
  ...["include", "exclude", "ignore", "strict", "extends", "stubPath", "venvPath", "venv", "defineConstant"],
  ...["executionEnvironments", "$schema"],
];

/** A value, with the file that its paths are relative to. */
type Keys = ReadonlyMap<string, { readonly value: unknown; readonly file: SettingsFile }>;

type OpenFile = (target: string) => SettingsFile | undefined;

/** Absent when the file has no table for pyright. */
export function readPyrightSettings(file: SettingsFile, open: OpenFile): Settings | undefined {
  const table = tableIn(file);
  if (table === undefined) return undefined;
  const keys = keysWithBases(file, table, open, []);
  const switches = Object.fromEntries([...keys].map(([key, { value }]) => [key, value]));
  const patterns = (key: string): PathTest | undefined => {
    const { value, file: holder = file } = keys.get(key) ?? {};
    return stringsOf(value).length > 0 ? matchPatterns(holder.folder, stringsOf(value)) : undefined;
  };
  const [exclude, isIgnored] = [patterns("exclude"), patterns("ignore")];
  const venv = stringAt(switches, "venv");
  const python = venv && path.resolve(pathsAt(keys, "venvPath")[0] ?? file.folder, venv);
  const stubPaths = pathsAt(keys, "stubPath");
  const listed = keys.get("executionEnvironments");
  const environments = [listed?.value]
    .flat()
    .filter(isTable)
    .map((each) => ({ table: each, keys: keysOf(listed?.file ?? file, each) }));
  const rootOf = (environment: Keys) => pathsAt(environment, "root")[0] ?? file.folder;
  const constants = Object.entries(isTable(switches.defineConstant) ? switches.defineConstant : {});
  const unusedIn = (all: Keys, known: readonly string[]) =>
    [...all]
      .filter(([key]) => !known.includes(key) && !isPyrightSwitch(key))
      .map(([key, each]) => ({ file: each.file, key }));
  for (const [key, each] of [keys, ...environments.map((environment) => environment.keys)].flatMap((all) => [...all])) {
    const fault = faultInSwitch(key, each.value);
    if (fault) each.file.report("warning", [key], fault);
  }
  const target = targetIn(keys, stubPaths);
  return {
    file,
    ...target,
    extraPaths: target.extraPaths ?? stubPaths,
    include: patterns("include"),
    includedFolders: pathsAt(keys, "include"),
    exclude: (target) => Boolean(exclude?.(target) || isIgnored?.(target)),
    python: python && isEnvironmentFolder(python) ? python : undefined,
    constants: new Map(constants.flatMap(([name, value]) => (typeof value === "boolean" ? [[name, value]] : []))),
    executionEnvironments: environments.map((each) => ({ root: rootOf(each.keys), ...targetIn(each.keys, stubPaths) })),
    pyright: {
      written: [...keys].map(([key, each]) => [key, each.value, each.file.folder]),
      switches,
      isIgnored,
      isStrict: patterns("strict"),
      environments: environments.map((each) => ({ root: rootOf(each.keys), switches: each.table })),
    },
    unusedKeys: [
      ...unusedIn(keys, PROJECT_KEYS),
      ...environments.flatMap((each) => unusedIn(each.keys, [...TARGET_KEYS, "root"])),
    ],
  };
}

function tableIn({ path: location, content }: SettingsFile): Table | undefined {
  const tool = valueAt(content, "tool");
  const table = location.endsWith(".toml") ? (valueAt(tool, "pyright") ?? valueAt(tool, "basedpyright")) : content;
  return isTable(table) ? table : undefined;
}

function keysOf(file: SettingsFile, table: Table): Keys {
  return new Map(Object.entries(table).map(([key, value]) => [key, { value, file }]));
}

/** A file's own keys win, one by one, over those of the file that it `extends`. */
function keysWithBases(file: SettingsFile, table: Table, open: OpenFile, extending: readonly SettingsFile[]): Keys {
  const own = keysOf(file, table);
  const written = stringAt(table, "extends");
  if (written === undefined) return own;
  const base = open(path.resolve(file.folder, written));
  if (base === undefined || base === file || extending.includes(base)) {
    const cause = base ? "leads back to this file" : "does not exist";
    file.report("warning", ["extends"], `"extends" names ${JSON.stringify(written)}, which ${cause}`);
    return own;
  }
  const baseTable = tableIn(base) ?? base.content;
  return isTable(baseTable) ? new Map([...keysWithBases(base, baseTable, open, [...extending, file]), ...own]) : own;
}

function pathsAt(keys: Keys, key: string): string[] {
  const found = keys.get(key);
  return found ? stringsOf(found.value).map((each) => path.resolve(found.file.folder, each.replaceAll("\\", "/"))) : [];
}

function targetIn(keys: Keys, stubPaths: readonly string[]): Omit<ExecutionEnvironment, "root"> {
  const version = keys.get("pythonVersion");
  return {
    extraPaths: keys.has("extraPaths") ? [...stubPaths, ...pathsAt(keys, "extraPaths")] : undefined,
    pythonVersion: version && versionOf(version.file, "pythonVersion", version.value),
    pythonPlatform: parsePlatform(stringsOf(keys.get("pythonPlatform")?.value)[0] ?? ""),
  };
}
