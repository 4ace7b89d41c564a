import fs from "node:fs";
import path from "node:path";
import { INTERPRETER_TIMEOUT_MS } from "../../limits";
import { kindOnDisk, realPathOf } from "../files/file-system";
import { isWithin } from "../files/paths";
import { causeOf } from "../files/source-encoding";
import {
  type EnvironmentLayout,
  homeFolder,
  layoutOfFolder,
  layoutOfInterpreter,
  type Variables,
} from "./environment-layout";
import { behindPyenvShim, condaEnvironment, poetryEnvironment } from "./environment-managers";

export interface Environment extends EnvironmentLayout {
  /** How it was chosen, in words that follow "from": "VIRTUAL_ENV", "the project's folder". */
  readonly foundBy: string;
  /** Nothing ties it to the project: it is only the first Python on `PATH`. */
  readonly isGuess?: boolean;
}

export const ENVIRONMENT_FOLDER_NAMES: readonly string[] = [".venv", "venv"];

/** Finds environments, asking each interpreter at most once. */
export class EnvironmentFinder {
  private readonly answers = new Map<string, EnvironmentLayout | string>();

  /** No program beneath `untrustedFolders` is run. */
  constructor(
    private readonly variables: Variables,
    private readonly untrustedFolders: readonly string[],
  ) {}

  /** What a setting names: a command, an interpreter or an environment's folder. A string says why it is unusable. */
  named(python: string, base: string): EnvironmentLayout | string {
    const isCommand = !/[\\/]/.test(python);
    const expanded = python.replace(/^~(?=[\\/])/, () => homeFolder(this.variables) ?? "~");
    const target = (isCommand ? this.onPath(python) : undefined) ?? path.resolve(base, expanded);
    if (!fs.existsSync(target)) return isCommand ? "it is not on PATH" : "there is no such file or folder";
    if (kindOnDisk(target) === "file") return this.ofInterpreter(target, base);
    const inside = path.join(target, "bin/python3");
    const layout = layoutOfFolder(target, this.variables);
    return layout ?? (kindOnDisk(inside) ? this.ofInterpreter(inside, base) : "the folder is not a Python environment");
  }

  /** `folders` are the project's root and those around it, nearest first. */
  discover(folders: readonly string[]): Environment | undefined {
    const { variables } = this;
    const sources: [string, (root: string) => (string | undefined)[]][] = [
      ["the project's folder", (root) => ENVIRONMENT_FOLDER_NAMES.map((name) => path.join(root, name))],
      ["VIRTUAL_ENV", () => [variables.VIRTUAL_ENV]],
      ["Poetry", (root) => [poetryEnvironment(root, variables)]],
      ["conda", (root) => [condaEnvironment(root, variables)]],
    ];
    for (const [foundBy, prefixesOf] of sources) {
      for (const prefix of folders.flatMap(prefixesOf)) {
        const layout = prefix ? layoutOfFolder(path.resolve(prefix), variables) : undefined;
        if (layout) return { ...layout, foundBy };
      }
    }
    for (const command of ["python3", "python"]) {
      const interpreter = this.onPath(command);
      const layout = interpreter && this.ofInterpreter(interpreter, folders[0] ?? path.dirname(interpreter));
      if (typeof layout === "object") return { ...layout, foundBy: `${command} on PATH`, isGuess: true };
    }
    return undefined;
  }

  private onPath(command: string): string | undefined {
    const name = process.platform === "win32" && !command.endsWith(".exe") ? `${command}.exe` : command;
    return (this.variables.PATH ?? this.variables.Path ?? "")
      .split(path.delimiter)
      .filter((folder) => path.isAbsolute(folder))
      .map((folder) => path.join(folder, name))
      .find((file) => kindOnDisk(file) === "file" && fs.existsSync(file));
  }

  private ofInterpreter(named: string, root: string): EnvironmentLayout | string {
    const interpreter = behindPyenvShim(named, root, this.variables) ?? named;
    const answer =
      this.answers.get(interpreter) ?? layoutOfInterpreter(interpreter, this.variables) ?? this.ask(interpreter);
    this.answers.set(interpreter, answer);
    return answer;
  }

  private ask(interpreter: string): EnvironmentLayout | string {
    const spellings = [interpreter, realPathOf(interpreter)];
    const forbidden = this.untrustedFolders.flatMap((folder) => [folder, realPathOf(folder)]);
    if (forbidden.some((folder) => spellings.some((spelling) => isWithin(spelling, folder)))) {
      return "it would have to be run, and the workspace is not trusted";
    }
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- seldom needed, and slow to load
    const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
    // -I and -S keep the working folder, PYTHONPATH, sitecustomize and .pth files from being imported.
    const run = spawnSync(interpreter, ["-I", "-S", "-c", QUESTION], {
      cwd: path.parse(interpreter).root,
      env: this.variables,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "ignore"],
      timeout: INTERPRETER_TIMEOUT_MS,
      killSignal: "SIGKILL",
      windowsHide: true,
    });
    if (run.error) {
      const timedOut = (run.error as NodeJS.ErrnoException).code === "ETIMEDOUT";
      return timedOut ? "it did not answer in time" : `it cannot be run (${causeOf(run.error)})`;
    }
    try {
      const [executable, prefix, version, paths] = JSON.parse(run.stdout.trim().split("\n").at(-1) ?? "") as Answer;
      const sitePackages = [...new Set([paths.purelib, paths.platlib])];
      const layout = layoutOfInterpreter(executable, this.variables);
      return layout ?? { prefix, version, sitePackages, standardLibrary: paths.stdlib };
    } catch {
      return "it did not answer as Python 3 does";
    }
  }
}

type Answer = [string, string, number, Record<"purelib" | "platlib" | "stdlib", string>];
const QUESTION =
  "import json, sys, sysconfig; " +
  "print(json.dumps([sys.executable, sys.prefix, 300 + sys.version_info[1], sysconfig.get_paths()]))";
