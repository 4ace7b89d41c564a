/** What the two bundles' entry points, `main.ts` and `server.ts`, have in common. */
import { Command, CommanderError, Option } from "commander";
import { printable, UsageError, write } from "./terminal";
import { VERSION } from "./version";

const COULD_NOT_RUN = 2;

export function createProgram(): Command {
  return new Command("taipan")
    .description("A fast Python type checker that explains its types.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => write("stdout", text),
      writeErr: (text) => write("stderr", text),
      outputError: (text) => complain(text.replace(/^error: /, "").replaceAll("\n", " ")),
    });
}

export function addServerCommand(program: Command): Command {
  return program
    .command("server")
    .description("run the language server")
    .option("--stdio", "speak on standard input and output (the default)")
    .addOption(new Option("--clientProcessId <id>").hideHelp());
}

export function runProgram(program: Command): void {
  program.parseAsync(process.argv.slice(2), { from: "user" }).catch((error: unknown) => {
    if (error instanceof UsageError) complain(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
  });
}

function complain(message: string): void {
  write("stderr", `taipan: ${printable(message.trim())}\n`);
}
