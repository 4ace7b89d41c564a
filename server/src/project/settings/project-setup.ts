import path from "node:path";
import { NEWEST_VERSION, OLDEST_VERSION, type PythonVersion } from "../../syntax/version";
import { discoverEnvironment, type DiscoveryOptions } from "../environment/discovery";
import { type Environment, EnvironmentReader, WOULD_HAVE_TO_RUN } from "../environment/environment";
import type { Variables } from "../environment/environment-layout";
import { readSitePaths } from "../environment/site-paths";
import type { FileSystem } from "../files/file-system";
import type { ProjectSetup } from "../project";
import type { ProjectOutline } from "./project-finder";
import { type ExecutionEnvironment, parseVersion, type Settings, type SettingsProblem, STRICT } from "./settings";

export interface WorkspaceOptions extends DiscoveryOptions {
  /** An interpreter or an environment's folder: a command name, or a path, absolute or from the first folder. */
  readonly python?: string | undefined;
  /** As the user wrote it: `3.12`. One that cannot be used shows up in `problems()`. */
  readonly pythonVersion?: string | undefined;
  /** Turns on every strict check, whatever the settings say. */
  readonly strict?: boolean | undefined;
  /** Folders to search for imports after the project's own: absolute, or from the first folder. */
  readonly extraPaths?: readonly string[] | undefined;
  /** When false, the `python` that a settings file names is not even read. The default is true. */
  readonly trusted?: boolean | undefined;
  /** No file will change, so nothing is kept for following an edit. One that comes anyway costs a fresh start. */
  readonly isCheckedOnce?: boolean | undefined;
  /** The default is `process.env`. */
  readonly variables?: Variables | undefined;
}

/** Decides each project's environment, target and search path, from the options and the project's own files. */
export class ProjectPlanner {
  /** What is wrong with the options. */
  readonly problems: SettingsProblem[] = [];
  private readonly variables: Variables;
  private readonly environments: EnvironmentReader;
  private readonly chosenEnvironment: Environment | undefined;
  private readonly chosenVersion: PythonVersion | undefined;
  private readonly configured = new Map<Settings, Environment | undefined>();

  constructor(
    private readonly files: FileSystem,
    private readonly options: WorkspaceOptions,
    private readonly canonical: (target: string) => string,
  ) {
    const { folders, python, pythonVersion } = options;
    this.variables = options.variables ?? process.env;
    this.environments = new EnvironmentReader(this.variables);
    const report = (message: string) => this.problems.push({ path: undefined, line: 0, severity: "error", message });

    const naming = { by: "user", base: folders[0] ?? process.cwd(), checkedFolders: folders } as const;
    const layout = python ? this.environments.named(python, naming) : undefined;
    if (typeof layout === "string") report(describeUnusable(python, layout));
    else this.chosenEnvironment = layout && { ...layout, foundBy: "the python option" };
    const version = pythonVersion ? parseVersion(pythonVersion) : undefined;
    if (typeof version === "string") report(version);
    else this.chosenVersion = version;
  }

  plan(
    outline: ProjectOutline,
    part: ExecutionEnvironment | undefined,
    scriptVersion: PythonVersion | undefined,
  ): ProjectSetup {
    const { root, settings, surroundings } = outline;
    const found =
      this.chosenEnvironment ??
      this.environmentOf(outline) ??
      discoverEnvironment(this.environments, this.options, surroundings);
    const environment = found && { ...found, sitePackages: found.sitePackages.map(this.canonical) };
    const versions: [PythonVersion | undefined, string][] = [
      [this.chosenVersion, "the python-version option"],
      [scriptVersion, "a script's requires-python"],
      [part?.pythonVersion ?? settings.pythonVersion, "the settings"],
      [outline.oldestVersion, "requires-python"],
      [environment?.version, "the environment"],
    ];
    const [version = NEWEST_VERSION, versionSource = "the default"] = versions.find(([known]) => known) ?? [];
    const site = readSitePaths(this.files, environment?.sitePackages ?? []);
    const fromFirstFolder = (folder: string) => path.resolve(this.options.folders[0] ?? root, folder);
    const foldersIn = (variable: string) =>
      (this.variables[variable] ?? "").split(path.delimiter).filter(Boolean).map(fromFirstFolder);
    const project = [
      ...foldersIn("MYPYPATH"),
      ...(part?.extraPaths ?? settings.extraPaths ?? []),
      path.join(root, "typings"),
      ...(part ? [part.root] : []),
      root,
      ...outline.packageFolders,
      ...(this.options.extraPaths ?? []).map(fromFirstFolder),
      ...foldersIn("PYTHONPATH"),
    ];
    return {
      root,
      settings: this.options.strict ? withStrictChecks(settings) : settings,
      environment,
      target: {
        version: Math.min(Math.max(version, OLDEST_VERSION), NEWEST_VERSION),
        platform: part?.pythonPlatform ?? settings.pythonPlatform ?? process.platform,
        ...(settings.constants?.size ? { constants: settings.constants } : {}),
      },
      versionSource,
      isCheckedOnce: this.options.isCheckedOnce ?? false,
      searchPath: {
        surroundings,
        project: [...new Set(project.map(this.canonical))],
        installed: [...new Set(site.folders.map(this.canonical))],
        editables: new Map([...site.editables].map(([name, location]) => [name, this.canonical(location)])),
        zipped: site.zipped,
        standardSource: environment?.standardLibrary && this.canonical(environment.standardLibrary),
      },
    };
  }

  private environmentOf({ settings, surroundings }: ProjectOutline): Environment | undefined {
    const { python, file } = settings;
    if (python === undefined || file === undefined || this.options.trusted === false) return undefined;
    if (!this.configured.has(settings)) {
      const checkedFolders = [...this.options.folders, ...surroundings];
      const layout = this.environments.named(python, { by: "project", base: file.folder, checkedFolders });
      // The name may well be right, so the check goes on with the environment that is found without it.
      const severity = layout === WOULD_HAVE_TO_RUN ? "warning" : "error";
      if (typeof layout === "string") file.report(severity, ["python"], describeUnusable(python, layout));
      this.configured.set(settings, typeof layout === "string" ? undefined : { ...layout, foundBy: "the settings" });
    }
    return this.configured.get(settings);
  }
}

function withStrictChecks(settings: Settings): Settings {
  return { ...settings, overrides: [...(settings.overrides ?? []), { ...STRICT, appliesTo: () => true }] };
}

function describeUnusable(python: string | undefined, reason: string): string {
  return `Cannot use "${python}" as the Python environment: ${reason}`;
}
