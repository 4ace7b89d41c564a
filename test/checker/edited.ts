import { mutate } from "../syntax/parsing";
import { memberLines, topLevelLines } from "./declarations";

/** One of the seeded programs, with a statement, a header or an import changed, or now and then with a slip of the hand. */
export function edited(programs, text, random) {
  const { header, importLine, statement } = programs;
  if (random(10) === 0) return mutate(text, random);
  if (random(4) === 0) text = edited(programs, text, random);
  const lines = text.split("\n");
  const at = random(lines.length);
  const [, indent, name] = /^( *)(?:def (\w+))?/.exec(lines[at]);
  if (name) lines[at] = indent + header(random, name);
  else if (indent) lines.splice(at, random(2), indent + statement(random));
  else lines[1] = importLine(random);
  return lines.join("\n");
}

/** As `edited`, but as often it puts in, replaces or removes a whole statement of the module or of a class. */
export function editedAnywhere(programs, text, random) {
  const lines = text.split("\n");
  const at = random(lines.length);
  const [, indent, keyword] = /^( *)(def )?/.exec(lines[at]);
  if (random(3) === 0 || at <= 3 || (indent && !keyword)) return edited(programs, text, random);
  const end = lines.findIndex((line, i) => i > at && !line.startsWith(`${indent} `));
  const added = random(4) === 0 ? [] : (indent ? memberLines : topLevelLines)(random);
  lines.splice(at, random(2) * (end - at), ...added.map((line) => indent + line));
  return lines.join("\n");
}
