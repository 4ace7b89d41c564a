/** Reads which Python a wrapper script would start, for the scripts that may not be run. */
import fs from "node:fs";
import path from "node:path";
import { MAX_WRAPPER_KILOBYTES } from "../../limits";
import { readTextIfAny, realPathOf } from "../files/file-system";
import { expandVariables, isInterpreterName, type Variables } from "./environment-layout";

/** The usual ways for a shell script or a batch file to say "my own folder". */
const OWN_FOLDER =
  /\$\(\s*cd [^\n]*?\bpwd(?: -P)?\s*\)|\$\(dirname (?:-- )?(?:"?\$\([^()\n]*\)"?|[^()\n]*)\)|`dirname [^`\n]*`|\$\{(?:0|BASH_SOURCE(?:\[0\])?)%\/\*\}|%~dp0/g;

const ASSIGNMENT = /^\s*(?:export\s+|set\s+)?(\w+)=(\S*)\s*$/;

/** The environments that it activates and the interpreters that it names, as paths or commands, in written order. */
export function pythonsNamedIn(script: string, variables: Variables): string[] {
  const isSmall = fs.statSync(script).size <= MAX_WRAPPER_KILOBYTES * 1024;
  const text = (isSmall && readTextIfAny(script)) || "";
  const known: Record<string, string | undefined> = { ...variables, OWN_FOLDER: path.dirname(realPathOf(script)) };
  const expand = (word: string) => expandVariables(word.replace(/["']/g, ""), known);
  const named: string[] = [];
  for (const line of text.replace(OWN_FOLDER, "$${OWN_FOLDER}").split(/\r?\n/)) {
    if (/^\s*#/.test(line)) continue;
    const words = line.match(/(?:"[^"]*"|'[^']*'|[^\s"';&|(),])+/g) ?? [];
    const [, name, value = ""] = ASSIGNMENT.exec(line) ?? [];
    if (name !== undefined) known[name] = expand(value);
    for (const word of name === undefined ? words.map(expand) : []) {
      const activated = /^(.*)[\\/](?:bin|Scripts)[\\/]activate(\.bat)?$/.exec(word)?.[1];
      if (activated !== undefined || isInterpreterName(path.basename(word))) named.push(activated ?? word);
    }
  }
  return named;
}
