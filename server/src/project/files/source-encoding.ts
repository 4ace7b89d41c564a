import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import type * as Iconv from "iconv-lite";

/** A file that could not be read, decoded or written. The message names the cause. */
export class FileError extends Error {
  constructor(
    message: string,
    readonly code: "unreadable-file" | "too-complex" = "unreadable-file",
  ) {
    super(message);
  }
}

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);

/** PEP 263: on the first line, or on the second after a blank line or a comment. */
const CODING_LINE = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n|\r|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;

/** Python's names that iconv-lite spells otherwise, without their punctuation. */
const ENCODING_ALIASES: ReadonlyMap<string, string> = new Map([
  ["u8", "utf8"],
  ["utf", "utf8"],
  ["cp65001", "utf8"],
  ["latin", "latin1"],
  ["8859", "latin1"],
  ["646", "ascii"],
  ["ujis", "eucjp"],
  ["uhc", "cp949"],
  ["maclatin2", "maccenteuro"],
]);

// Its tables are large, and few projects need them.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const iconv = () => require("iconv-lite") as typeof Iconv;

const hasUtf8Mark = (bytes: Buffer): boolean => bytes.subarray(0, 3).equals(UTF8_MARK);

/** The encoding that a `coding:` line names, unless it is UTF-8. */
function declaredEncoding(start: string): { written: string; name: string } | undefined {
  const written = CODING_LINE.exec(start)?.[1];
  if (written === undefined) return undefined;
  // CPython allows these three any suffix, as in Emacs's `utf-8-unix`.
  const bare = written
    .toLowerCase()
    .replace(/^(utf[-_]8|latin[-_]1|iso[-_]8859[-_]1)[-_].*|^iso[-_](latin[-_]1).*/, "$1$2")
    .replace(/[-_.]/g, "");
  const name = ENCODING_ALIASES.get(bare) ?? bare;
  if (name === "utf8") return undefined;
  if (!iconv().encodingExists(name) || /^(utf16|utf32|ucs|hex|base64)/.test(name as string)) {
    throw new FileError(`The file declares the encoding "${written}", which Taipan cannot read as Python source`);
  }
  return { written, name };
}

/** Decodes as CPython would. The byte-order mark is dropped, and line ends are kept. */
export function decodeSource(bytes: Buffer): string {
  if (bytes.length > 1 && (bytes[0] === 0 || bytes[1] === 0 || [0xfffe, 0xfeff].includes(bytes.readUInt16BE()))) {
    throw new FileError("The file is binary, UTF-16 or UTF-32, none of which Python reads as source; save it as UTF-8");
  }
  const content = hasUtf8Mark(bytes) ? bytes.subarray(3) : bytes;
  const encoding = declaredEncoding(content.toString("latin1", 0, 1024));
  if (encoding === undefined) {
    if (isUtf8(content)) return content.toString();
    const line = content
      .toString("latin1")
      .split(/\r\n?|\n/)
      .findIndex((text) => !isUtf8(Buffer.from(text, "latin1")));
    throw new FileError(
      `Line ${line + 1} is not valid UTF-8; save the file as UTF-8, or name its encoding in a "# coding:" line`,
    );
  }
  if (content !== bytes) {
    throw new FileError(`The file has a UTF-8 byte-order mark but declares the encoding "${encoding.written}"`);
  }
  const text = iconv().decode(content, encoding.name);
  const line = text.split(/\r\n?|\n/).findIndex((each) => each.includes("\ufffd"));
  if (line >= 0) throw new FileError(`Line ${line + 1} is not valid in the declared encoding, "${encoding.written}"`);
  return text;
}

/** Decodes a settings file or the like by its byte-order mark, since Windows shells write UTF-16. */
export function decodeText(bytes: Buffer): string {
  const mark = bytes.length > 1 ? bytes.readUInt16BE() : 0;
  return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
}

function encodeSource(text: string, previous: Buffer): Buffer {
  const encoding = declaredEncoding(text.slice(0, 1024));
  if (encoding === undefined) return Buffer.from(hasUtf8Mark(previous) ? `\ufeff${text}` : text);
  const bytes = iconv().encode(text, encoding.name);
  if (iconv().decode(bytes, encoding.name) !== text) {
    throw new FileError(`The new text has characters that the file's encoding, "${encoding.written}", cannot hold`);
  }
  return bytes;
}

/** Replaces a file's text, keeping its encoding, mode and owner, and any link to it. Throws a `FileError`. */
export function writeSourceFile(file: string, text: string): void {
  try {
    const target = fs.realpathSync(file);
    // A rename would get round a read-only mode.
    fs.accessSync(target, fs.constants.W_OK);
    const previous = fs.readFileSync(target);
    const bytes = encodeSource(text, previous);
    const stats = fs.statSync(target);
    if (stats.nlink > 1 || !replaceAtomically(target, bytes, stats)) overwrite(target, bytes, previous);
  } catch (error) {
    throw error instanceof FileError ? error : new FileError(`The file cannot be written: ${causeOf(error)}`);
  }
}

/** False when a new file could not be given the old one's owner. */
function replaceAtomically(target: string, bytes: Buffer, { mode, uid, gid }: fs.Stats): boolean {
  const temporary = path.join(path.dirname(target), `.taipan-${process.pid}-${Date.now()}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", 0o600);
  try {
    try {
      const made = fs.fstatSync(descriptor);
      if (made.uid !== uid || made.gid !== gid) fs.fchownSync(descriptor, uid, gid);
      fs.writeFileSync(descriptor, bytes);
      fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
    return true;
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    if ((error as NodeJS.ErrnoException).syscall === "fchown") return false;
    throw error;
  }
}

/** The file is not emptied first, so that the old text fits back in if the disk turns out to be full. */
function overwrite(target: string, bytes: Buffer, previous: Buffer): void {
  const put = (content: Buffer) => {
    fs.writeFileSync(target, content, { flag: "r+", flush: true });
    fs.truncateSync(target, content.length);
  };
  try {
    put(bytes);
  } catch (error) {
    put(previous);
    throw error;
  }
}

/** Node's "EACCES: permission denied, open '/a/b'" as "permission denied". */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
