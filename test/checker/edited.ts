import { mutate } from "../syntax/parsing";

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
