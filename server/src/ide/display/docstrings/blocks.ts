/** Reads the structure of a docstring, whether it is plain text, reStructuredText, Markdown, or in Google's or NumPy's style. */

export type DocstringBlock =
  | { readonly kind: "paragraph"; readonly lines: readonly string[] }
  | { readonly kind: "heading"; readonly text: string }
  | { readonly kind: "code"; readonly language: string; readonly lines: readonly string[] }
  | { readonly kind: "item"; readonly marker: string; readonly body: readonly DocstringBlock[] }
  /** A parameter, an exception or a result, with what is said of it. */
  | { readonly kind: "entry"; readonly name: string; readonly type: string; readonly body: readonly DocstringBlock[] };

/** The lines of a docstring, as `inspect.cleandoc` leaves them. */
export function cleanLines(docstring: string): string[] {
  const [first = "", ...rest] = docstring.split(/\r\n?|\n/).map((line) =>
    line
      .replaceAll("\t", "    ")
      .replace(/\p{Cc}/gu, "")
      .trimEnd(),
  );
  // A section that opens the docstring keeps its entries under it.
  const opensSection = /^\w+:$/.test(first.trim()) && ENTRY_SECTIONS.test(first.trim().slice(0, -1));
  return trimmed([first.trim(), ...(opensSection ? rest : dedented(rest))]);
}

export function blocksOf(lines: readonly string[]): DocstringBlock[] {
  const reader = new LineReader(lines);
  const blocks: DocstringBlock[] = [];
  for (reader.skipBlanks(); !reader.isDone; reader.skipBlanks()) {
    let read: DocstringBlock[] | undefined;
    for (const form of FORMS) read ??= form(reader);
    blocks.push(...(read ?? paragraph(reader)));
  }
  return blocks;
}

class LineReader {
  private index = 0;

  constructor(private readonly lines: readonly string[]) {}

  get isDone(): boolean {
    return this.index >= this.lines.length;
  }

  peek(ahead = 0): string {
    return this.lines[this.index + ahead] ?? "";
  }

  take(): string {
    return this.lines[this.index++] ?? "";
  }

  takeWhile(test: (line: string) => boolean): string[] {
    const taken: string[] = [];
    while (!this.isDone && test(this.peek())) taken.push(this.take());
    return taken;
  }

  skipBlanks(): void {
    this.takeWhile((line) => line === "");
  }

  takeIndented(): string[] {
    return dedented(this.takeWhile((line) => line === "" || isIndented(line)));
  }
}

const isIndented = (line: string): boolean => line.startsWith(" ");

function dedented(lines: readonly string[]): string[] {
  const margin = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin));
}

function trimmed(lines: readonly string[]): string[] {
  return lines.slice(Math.max(0, lines.findIndex(Boolean)), lines.findLastIndex(Boolean) + 1);
}

function code(language: string, lines: readonly string[]): DocstringBlock[] {
  return lines.some(Boolean) ? [{ kind: "code", language, lines: trimmed(lines) }] : [];
}

const FENCE = /^(`{3,}|~{3,}) *([\w+-]*)$/;
const UNDERLINE = /^([-=~^*#])\1{2,}$/;
const TABLE = /^(=+( +=+)+|\+[-=+]+\+|\|.*\|)$/;
const DIRECTIVE = /^\.\. +([\w:-]+):: *(.*)/;
const FIELD = /^[:@](\w+)(?: +([^:]+))?:(?: +(.*)|$)/;
const ITEM = /^([-*+•]|\d{1,3}[.)]) +(.*)/;
const ENTRY_SECTIONS =
  /^(args|arguments|keyword arg(ument)?s|kwargs|(other |type )?param(eter)?s|attributes|methods|raises|warns|see also)$/i;
const RESULT_SECTIONS = /^(returns?|yields?|receives)$/i;
const TEXT_SECTIONS = /^(examples?|usage|notes?|warnings?|references|todo)$/i;

/** Each reads its form if the next line starts it, and otherwise takes nothing. */
const FORMS: readonly ((reader: LineReader) => DocstringBlock[] | undefined)[] = [
  indentedBlock,
  fencedCode,
  doctest,
  table,
  directive,
  underlinedSection,
  labelledSection,
  fields,
  listItem,
  definition,
];

function indentedBlock(reader: LineReader): DocstringBlock[] | undefined {
  if (!isIndented(reader.peek())) return undefined;
  return proseOrCode(reader.takeIndented());
}

function proseOrCode(lines: readonly string[]): DocstringBlock[] {
  const [first = "", second = ""] = trimmed(lines);
  const written = lines.filter(Boolean);
  const isSentence = (line: string): boolean => /^ *[^ #]*( [\p{L}',-]+){4}/u.test(line) && !/ = |\S {3}/.test(line);
  const isProse =
    [FENCE, ITEM, FIELD, DIRECTIVE, /^>>>/].some((form) => form.test(first)) ||
    (/^\w+$/.test(first) && isIndented(second)) ||
    written.filter(isSentence).length * 2 >= written.length;
  return isProse ? blocksOf(lines) : code("python", lines);
}

function fencedCode(reader: LineReader): DocstringBlock[] | undefined {
  const [, fence, language = ""] = FENCE.exec(reader.peek()) ?? [];
  if (!fence) return undefined;
  reader.take();
  const lines = reader.takeWhile((line) => !line.trim().startsWith(fence));
  reader.take();
  return code(language, lines);
}

function doctest(reader: LineReader): DocstringBlock[] | undefined {
  return reader.peek().startsWith(">>>") ? code("python", reader.takeWhile(Boolean)) : undefined;
}

function table(reader: LineReader): DocstringBlock[] | undefined {
  return TABLE.test(reader.peek()) || TABLE.test(reader.peek(1)) ? code("text", reader.takeWhile(Boolean)) : undefined;
}

const DIRECTIVE_TITLES: ReadonlyMap<string, string> = new Map([
  ["versionadded", "Added in version"],
  ["versionchanged", "Changed in version"],
  ["deprecated", "Deprecated since version"],
  ["seealso", "See also"],
]);

function directive(reader: LineReader): DocstringBlock[] | undefined {
  if (/^\.\. _[^:]*:$/.test(reader.peek())) return (reader.take(), []);
  const [, name, argument = ""] = DIRECTIVE.exec(reader.peek()) ?? [];
  if (!name) return undefined;
  reader.take();
  const indented = reader.takeIndented();
  const body = indented.slice(
    Math.max(
      0,
      indented.findIndex((line) => !/^:[\w-]+:( |$)/.test(line)),
    ),
  );
  if (/^(code|code-block|sourcecode)$/.test(name)) return code(/^[\w+-]+$/.test(argument) ? argument : "python", body);
  if (/^(doctest|testcode|ipython|plot)$/.test(name)) return code("python", body);
  if (name === "math") return code("text", [argument, ...body]);
  const title = DIRECTIVE_TITLES.get(name) ?? name.charAt(0).toUpperCase() + name.slice(1);
  const [, version = "", rest = ""] = title.endsWith("version")
    ? (/^(\S*) *(.*)/.exec(argument) ?? [])
    : ["", "", argument];
  return [{ kind: "heading", text: `${title} ${version}`.trim() }, ...blocksOf([rest, ...body])];
}

function startsUnderlinedSection(reader: LineReader): boolean {
  return /^\S/.test(reader.peek()) && UNDERLINE.test(reader.peek(1));
}

function underlinedSection(reader: LineReader): DocstringBlock[] | undefined {
  if (UNDERLINE.test(reader.peek())) return (reader.take(), []);
  if (/^#{1,6} \S/.test(reader.peek())) return [{ kind: "heading", text: reader.take().replace(/^#+ /, "") }];
  if (!startsUnderlinedSection(reader)) return undefined;
  const text = reader.take().replace(/:$/, "");
  reader.take();
  if (!ENTRY_SECTIONS.test(text) && !RESULT_SECTIONS.test(text)) return [{ kind: "heading", text }];
  const lines = reader.takeWhile(() => !startsUnderlinedSection(reader));
  return [{ kind: "heading", text }, ...entries(dedented(lines), numpyEntry)];
}

type EntryLine = readonly [name: string, type: string, words: string];

function numpyEntry(line: string): EntryLine | undefined {
  const [, name, type = ""] = /^([*\w.\\]+(?:\[.*\]|(?:, [*\w\\]+)*))(?: *: *(.*))?$/.exec(line) ?? [];
  return name === undefined ? undefined : [name, type, ""];
}

function googleEntry(line: string): EntryLine | undefined {
  const [, name, type = "", words = ""] = /^`*([*\w.\\]+)`*(?: *\((.*?)\))?(?: *:| --?)(?: +(.*)|$)/.exec(line) ?? [];
  return name === undefined ? undefined : [name, type, words];
}

function entries(lines: readonly string[], read: (line: string) => EntryLine | undefined): DocstringBlock[] {
  const reader = new LineReader(lines);
  const blocks: DocstringBlock[] = [];
  for (reader.skipBlanks(); !reader.isDone; reader.skipBlanks()) {
    const found = read(reader.peek());
    if (found) blocks.push(entry(found, (reader.take(), reader.takeIndented())));
    else blocks.push(...blocksOf(reader.takeWhile((line) => !read(line))));
  }
  return blocks;
}

function entry([name, type, words]: EntryLine, rest: readonly string[]): DocstringBlock {
  return { kind: "entry", name: name.replaceAll("\\", ""), type, body: blocksOf([words, ...rest]) };
}

function startsLabelledSection(line: string): boolean {
  return (
    line.endsWith(":") &&
    [ENTRY_SECTIONS, RESULT_SECTIONS, TEXT_SECTIONS].some((titles) => titles.test(line.slice(0, -1)))
  );
}

function labelledSection(reader: LineReader): DocstringBlock[] | undefined {
  if (!startsLabelledSection(reader.peek())) return undefined;
  const text = reader.take().slice(0, -1);
  const lines = /^\S/.test(reader.peek()) ? reader.takeWhile(Boolean) : reader.takeIndented();
  const read = /^(example|usage)/i.test(text) ? proseOrCode : blocksOf;
  return [{ kind: "heading", text }, ...(ENTRY_SECTIONS.test(text) ? entries(lines, googleEntry) : read(lines))];
}

const FIELD_SECTIONS: readonly (readonly [RegExp, string])[] = [
  [/^(param|parameter|arg|argument|key|keyword|kwarg)$/, "Parameters"],
  [/^[ic]?var$/, "Attributes"],
  [/^(raises?|except|exception)$/, "Raises"],
  [/^returns?$/, "Returns"],
  [/^rtype$/, "Return type"],
];

/** A run of Sphinx's or Epydoc's fields, gathered under headings. */
function fields(reader: LineReader): DocstringBlock[] | undefined {
  const found: { field: string; subject: string; lines: string[] }[] = [];
  for (let match; (match = FIELD.exec(reader.peek())); reader.skipBlanks()) {
    const [, field = "", subject = "", words = ""] = match;
    reader.take();
    found.push({ field, subject, lines: [words, ...reader.takeIndented()] });
  }
  if (found.length === 0) return undefined;
  const isType = ({ field }: { field: string }): boolean => field === "type" || field === "vartype";
  const types = new Map(found.filter(isType).map(({ subject, lines }) => [subject, lines.join(" ").trim()]));
  const sections = new Map<string, DocstringBlock[]>();
  for (const { field, subject, lines } of found.filter((each) => !isType(each))) {
    const title =
      FIELD_SECTIONS.find(([names]) => names.test(field))?.[1] ?? field.charAt(0).toUpperCase() + field.slice(1);
    const name = subject.slice(subject.lastIndexOf(" ") + 1);
    const type = types.get(name) ?? subject.slice(0, -name.length).trim();
    sections.set(title, [
      ...(sections.get(title) ?? []),
      ...(name ? [entry([name, type, ""], lines)] : blocksOf(lines)),
    ]);
  }
  return [...sections].flatMap(([text, blocks]): DocstringBlock[] => [{ kind: "heading", text }, ...blocks]);
}

function listItem(reader: LineReader): DocstringBlock[] | undefined {
  const [, marker, words = ""] = ITEM.exec(reader.peek()) ?? [];
  if (!marker) return undefined;
  reader.take();
  return [
    { kind: "item", marker: /\d/.test(marker) ? marker : "-", body: blocksOf([words, ...reader.takeIndented()]) },
  ];
}

/** A name with its description indented under it, as the built-ins list their parameters. */
function definition(reader: LineReader): DocstringBlock[] | undefined {
  if (!/^\*{0,2}\w+$/.test(reader.peek()) || !isIndented(reader.peek(1))) return undefined;
  return [entry([reader.take(), "", ""], reader.takeIndented())];
}

function paragraph(reader: LineReader): DocstringBlock[] {
  const interrupts = (line: string): boolean =>
    [FENCE, FIELD, DIRECTIVE, /^>>>/, /^([-*+•]|1[.)]) /].some((form) => form.test(line.trim())) ||
    startsLabelledSection(line) ||
    startsUnderlinedSection(reader);
  const lines = [reader.take()];
  const opensCode = (): boolean => lines.at(-1)?.endsWith("::") === true;
  while (reader.peek() && !opensCode() && !interrupts(reader.peek())) lines.push(reader.take());
  if (!opensCode()) return [{ kind: "paragraph", lines }];
  const words = [...lines.slice(0, -1), lines.at(-1)?.replace(/(^| )::$|:$/, "") ?? ""].filter(Boolean);
  const literal = code("python", reader.takeIndented());
  return words.length > 0 ? [{ kind: "paragraph", lines: words }, ...literal] : literal;
}
