import fs from "node:fs";
import { canAffectImports, importNameOf } from "../imports/module-search";

const END_OF_DIRECTORY = Buffer.from("PK\x05\x06", "latin1");
const END_RECORD_BYTES = 22;
const ENTRY_HEADER_BYTES = 46;

/** The top-level modules in a zip file, such as an egg, from its central directory. None if it is no zip file. */
export function modulesInZip(file: string): string[] {
  const names = new Set<string>();
  try {
    const bytes = fs.readFileSync(file);
    const end = bytes.lastIndexOf(END_OF_DIRECTORY, -END_RECORD_BYTES);
    // The directory is found by its size, since a program may stand in front of the archive.
    for (let entry = end < 0 ? 0 : end - bytes.readUInt32LE(end + 12); entry < end;) {
      const [name = 0, extra = 0, comment = 0] = [28, 30, 32].map((field) => bytes.readUInt16LE(entry + field));
      const start = entry + ENTRY_HEADER_BYTES;
      names.add(bytes.toString("utf8", start, start + name).split("/")[0] ?? "");
      entry = start + name + extra + comment;
    }
  } catch {
    // Python passes over an archive that it cannot read, too.
    return [];
  }
  return [...names].filter(canAffectImports).map(importNameOf);
}
