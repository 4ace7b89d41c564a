/** The order in which a project's environment is looked for, when no option or setting names one. */
import path from "node:path";
import { kindOnDisk, namesIn } from "../files/file-system";
import { isWithin } from "../files/paths";
import type { Environment, EnvironmentReader } from "./environment";
import { layoutOfFolder, type Variables } from "./environment-layout";
import { ENVIRONMENT_MANAGERS } from "./environment-managers";

export const ENVIRONMENT_FOLDER_NAMES: readonly string[] = [".venv", "venv"];

export interface DiscoveryOptions {
  /** The workspace's folders, as absolute paths. There may be none. */
  readonly folders: readonly string[];
  /** An editor has the variables of whichever shell started it, so an active environment says less there. */
  readonly isEditor?: boolean | undefined;
  /** The interpreter that the editor's Python extension has selected, which the user may never have chosen. */
  readonly fallbackPython?: string | undefined;
}

type Search = () => Environment | undefined;

/** `surroundings` are the project's root and the folders around it, nearest first. */
export function discoverEnvironment(
  reader: EnvironmentReader,
  options: DiscoveryOptions,
  surroundings: readonly string[],
): Environment | undefined {
  const { variables } = reader;
  const { folders, fallbackPython } = options;
  const naming = { by: "user", base: surroundings[0] ?? "", checkedFolders: [...folders, ...surroundings] } as const;
  const inFolder = (foundBy: string, prefix: string | undefined) => {
    const layout = prefix ? layoutOfFolder(path.resolve(prefix), variables) : undefined;
    return layout && { ...layout, foundBy };
  };
  const named = (foundBy: string, python: string) => {
    const layout = reader.named(python, naming);
    return typeof layout === "string"
      ? undefined
      : { ...layout, foundBy, isGuess: !isEnvironmentFolder(layout.prefix) };
  };
  const ofProjects = (roots: readonly string[]): Search[] =>
    roots.flatMap((root) => placesFor(root, variables).map((place) => () => inFolder(place.foundBy, place.prefix())));

  const isBase = variables.CONDA_DEFAULT_ENV === "base";
  const active: Search[] = [
    () => inFolder("VIRTUAL_ENV", variables.VIRTUAL_ENV),
    () => inFolder("conda", isBase ? undefined : variables.CONDA_PREFIX),
  ];
  const selected = fallbackPython === undefined ? undefined : named("the Python extension", fallbackPython);
  const isNested = (root: string) => folders.some((folder) => root !== folder && isWithin(root, folder));
  // Activating one project's `.venv` says nothing about the other projects of a monorepo.
  const isActiveForAll = !options.isEditor && !isAnotherProjects(variables.VIRTUAL_ENV, surroundings[0], folders);
  return firstFound([
    ...(isActiveForAll ? active : []),
    ...ofProjects(surroundings.filter(isNested)),
    // With no choice made, the extension selects a system Python.
    () => (selected?.isGuess ? undefined : selected),
    ...ofProjects(surroundings.filter((root) => !isNested(root))),
    ...active,
    () => selected,
    // The wheel's launcher sets this.
    () => inFolder("Taipan's own installation", variables.TAIPAN_OWN_ENVIRONMENT),
    ...["python3", "python"].map(
      (command) => () => (reader.onPath(command)[0] ? named(`${command} on PATH`, command) : undefined),
    ),
    () => inFolder("conda", variables.CONDA_PREFIX),
  ]);
}

export function isEnvironmentFolder(folder: string): boolean {
  return ["pyvenv.cfg", "conda-meta"].some((name) => kindOnDisk(path.join(folder, name)));
}

function placesFor(root: string, variables: Variables): { foundBy: string; prefix: () => string | undefined }[] {
  const own = (find: () => string | undefined) => ({ foundBy: "the project's folder", prefix: find });
  const { UV_PROJECT_ENVIRONMENT } = variables;
  return [
    {
      foundBy: "UV_PROJECT_ENVIRONMENT",
      prefix: () => UV_PROJECT_ENVIRONMENT && path.resolve(root, UV_PROJECT_ENVIRONMENT),
    },
    ...ENVIRONMENT_FOLDER_NAMES.map((name) => own(() => path.join(root, name))),
    ...Object.entries(ENVIRONMENT_MANAGERS).map(([foundBy, find]) => ({
      foundBy,
      prefix: () => find(root, variables),
    })),
    own(() => environmentOfAnyName(root)),
  ];
}

/** `env` is the next most usual name. Of several others, such as one for the docs and one for a tool, none is taken. */
function environmentOfAnyName(root: string): string | undefined {
  const found = namesIn(root).filter((name) => !name.endsWith(".py") && isEnvironmentFolder(path.join(root, name)));
  const name = found.find((each) => /^\.?env$/.test(each)) ?? (found.length === 1 ? found[0] : undefined);
  return name && path.join(root, name);
}

function isAnotherProjects(prefix: string | undefined, root: string | undefined, folders: readonly string[]): boolean {
  if (!prefix || !ENVIRONMENT_FOLDER_NAMES.includes(path.basename(prefix))) return false;
  const owner = path.dirname(prefix);
  return owner !== root && folders.some((folder) => isWithin(owner, folder));
}

function firstFound(searches: readonly Search[]): Environment | undefined {
  return searches.reduce<Environment | undefined>((found, search) => found ?? search(), undefined);
}
