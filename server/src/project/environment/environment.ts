import fs from "node:fs";
import path from "node:path";
import { kindOnDisk, realPathOf } from "../files/file-system";
import { isWithin } from "../files/paths";
import { askInterpreter } from "./ask-interpreter";
import {
  type EnvironmentLayout,
  expandHome,
  isInterpreterName,
  layoutOfFolder,
  layoutOfInterpreter,
  type Variables,
} from "./environment-layout";
import { behindShim } from "./shims";
import { pythonsNamedIn } from "./wrapper-script";

export interface Environment extends EnvironmentLayout {
  /** How it was chosen, in words that follow "from": "VIRTUAL_ENV", "the project's folder". */
  readonly foundBy: string;
  /** Nothing ties it to the project: it is only the machine's default Python. */
  readonly isGuess?: boolean;
}

/** Who names an interpreter, and where. */
export interface Naming {
  /** What a file of the project names is only ever read. The user's own choice may be run. */
  readonly by: "user" | "project";
  /** Where a relative path starts, and a shim would look for its version. */
  readonly base: string;
  /** No program in or beneath these is run, whoever names it. */
  readonly checkedFolders: readonly string[];
}

export const WOULD_HAVE_TO_RUN =
  "it would have to be run, and Taipan runs no program that is in the checked folder or that a settings file names; " +
  "name the environment's folder instead";

/** Turns the name of a Python into its layout, by reading where it can, and asking each interpreter at most once. */
export class EnvironmentReader {
  private readonly answers = new Map<string, EnvironmentLayout | string>();

  constructor(readonly variables: Variables) {}

  /** `python` is a command, an interpreter or an environment's folder. A string says why it is unusable. */
  named(python: string, naming: Naming, wrappers: readonly string[] = []): EnvironmentLayout | string {
    const isCommand = !/[\\/]/.test(python);
    const [onPath] = isCommand ? this.onPath(python) : [];
    const target = onPath ?? path.resolve(naming.base, expandHome(python, this.variables));
    if (!fs.existsSync(target)) return isCommand ? "it is not on PATH" : "there is no such file or folder";
    if (kindOnDisk(target) === "file") return this.ofInterpreter(target, naming, wrappers);
    const inside = path.join(target, "bin/python3");
    const layout = layoutOfFolder(target, this.variables);
    if (layout) return layout;
    return fs.existsSync(inside)
      ? this.ofInterpreter(inside, naming, wrappers)
      : "the folder is not a Python environment";
  }

  onPath(command: string): string[] {
    const name = process.platform === "win32" && !command.endsWith(".exe") ? `${command}.exe` : command;
    return this.pathFolders()
      .map((folder) => path.join(folder, name))
      .filter((file) => kindOnDisk(file) === "file" && fs.existsSync(file));
  }

  private pathFolders(): string[] {
    return (this.variables.PATH ?? this.variables.Path ?? "").split(path.delimiter).filter(path.isAbsolute);
  }

  /** `wrappers` are the scripts that led here. */
  private ofInterpreter(named: string, naming: Naming, wrappers: readonly string[]): EnvironmentLayout | string {
    const behind = behindShim(named, naming.base, this.variables);
    const system = () =>
      this.onPath(path.basename(named)).find((each) => path.basename(path.dirname(each)) !== "shims");
    const interpreter = (behind === "system" ? system() : behind) ?? named;
    const layout = layoutOfInterpreter(interpreter, this.variables);
    if (layout) return layout;
    if (this.mayRun(interpreter, naming)) return this.ask(interpreter, naming);
    for (const python of wrappers.includes(interpreter) ? [] : pythonsNamedIn(interpreter, this.variables)) {
      const found = this.named(python, { ...naming, by: "project" }, [...wrappers, interpreter]);
      if (typeof found === "object") return found;
    }
    return WOULD_HAVE_TO_RUN;
  }

  private mayRun(program: string, naming: Naming): boolean {
    const name = path.basename(program);
    // The user has put it on PATH, where it would be found if no file named it.
    const isUsersPython = isInterpreterName(name) && this.onPath(name).includes(program);
    return (naming.by === "user" || isUsersPython) && !isChecked(program, naming);
  }

  private ask(interpreter: string, naming: Naming): EnvironmentLayout | string {
    // A wrapper starts other programs by name, which must not come from the checked folder either.
    const PATH = this.pathFolders()
      .filter((folder) => !isChecked(folder, naming))
      .join(path.delimiter);
    const answer = this.answers.get(interpreter) ?? askInterpreter(interpreter, { ...this.variables, PATH });
    this.answers.set(interpreter, answer);
    return answer;
  }
}

function isChecked(target: string, { checkedFolders }: Naming): boolean {
  const spellings = [target, path.join(realPathOf(path.dirname(target)), path.basename(target)), realPathOf(target)];
  const folders = checkedFolders.flatMap((folder) => [folder, realPathOf(folder)]);
  return folders.some((folder) => spellings.some((spelling) => isWithin(spelling, folder)));
}
