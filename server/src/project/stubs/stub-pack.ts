import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inflateRawSync } from "node:zlib";
import type { PythonVersion } from "../../syntax/version";
import { cacheFolder } from "../files/cache-folder";
import { isWithin, normalizePath } from "../files/paths";

// The pack is a JSON header padded to a fixed size, then blocks that are read only when they are needed.
const HEADER_SIZE = 256;

/** What most runs read is not deflated. */
type Block = readonly [offset: number, length: number, isDeflated?: true];

/** A folder's block holds its entries by name. */
type Entry = { readonly folder: Block } | { readonly text: Block; readonly docstrings?: Block };

interface Header {
  readonly id: string;
  readonly root: Entry;
  readonly lifetimes: Block;
}

export interface ModuleLifetime {
  readonly first: PythonVersion;
  /** Absent while the module is still there. */
  readonly last?: PythonVersion;
}

/** A docstring's literal, quotes included, and the offset in the stripped text where its line began. */
export type StrippedDocstring = readonly [offset: number, literal: string];

/** Typeshed, seen as a folder in the user's cache. A stub is really written there only when an editor is to open it. */
export class StubPack {
  readonly root: string;
  readonly standardLibrary: string;
  readonly thirdParty: string;
  private readonly descriptor: number;
  private readonly header: Header;
  private readonly folders = new Map<string, ReadonlyMap<string, Entry>>();
  private lifetimes: ReadonlyMap<string, ModuleLifetime> | undefined;

  constructor(packPath: string) {
    this.descriptor = fs.openSync(packPath, "r");
    this.header = JSON.parse(this.readBytes(0, HEADER_SIZE).toString()) as Header;
    this.root = normalizePath(path.join(cacheFolder(), `typeshed-${this.header.id}`));
    this.standardLibrary = path.join(this.root, "stdlib");
    this.thirdParty = path.join(this.root, "stubs");
  }

  holds(target: string): boolean {
    return isWithin(target, this.root);
  }

  list(folder: string): Map<string, "file" | "directory"> {
    const listing = new Map<string, "file" | "directory">();
    this.entriesIn(folder).forEach((entry, name) => listing.set(name, "text" in entry ? "file" : "directory"));
    return listing;
  }

  /** The stub without its docstrings. */
  text(stub: string): string | undefined {
    const entry = this.entryAt(stub);
    return entry && "text" in entry ? this.readBlock(entry.text) : undefined;
  }

  docstrings(stub: string): readonly StrippedDocstring[] {
    const entry = this.entryAt(stub);
    const block = entry && "text" in entry ? entry.docstrings : undefined;
    return block ? (JSON.parse(this.readBlock(block)) as StrippedDocstring[]) : [];
  }

  /** From typeshed's VERSIONS, where a submodule that is not listed lives as long as its parent. */
  lifetimeOf(module: string): ModuleLifetime | undefined {
    this.lifetimes ??= new Map(JSON.parse(this.readBlock(this.header.lifetimes)) as [string, ModuleLifetime][]);
    const dot = module.lastIndexOf(".");
    return this.lifetimes.get(module) ?? (dot < 0 ? undefined : this.lifetimeOf(module.slice(0, dot)));
  }

  /** Writes a stub out and says where: at its own path, unless the cache folder cannot be written. */
  extract(stub: string): string {
    const text = this.text(stub);
    if (text === undefined) return stub;
    try {
      if (fs.existsSync(stub) && fs.readFileSync(stub, "utf8") === text) return stub;
      fs.mkdirSync(path.dirname(stub), { recursive: true });
      fs.rmSync(stub, { force: true });
      fs.writeFileSync(stub, text, { mode: 0o444 });
      return stub;
    } catch {
      const copy = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "taipan-")), path.basename(stub));
      fs.writeFileSync(copy, text);
      return copy;
    }
  }

  private entryAt(target: string): Entry | undefined {
    if (!this.holds(target)) return undefined;
    return target === this.root ? this.header.root : this.entriesIn(path.dirname(target)).get(path.basename(target));
  }

  private entriesIn(folder: string): ReadonlyMap<string, Entry> {
    const known = this.folders.get(folder);
    if (known) return known;
    const entry = this.entryAt(folder);
    const entries = new Map<string, Entry>(entry && "folder" in entry ? JSON.parse(this.readBlock(entry.folder)) : []);
    this.folders.set(folder, entries);
    return entries;
  }

  private readBlock([offset, length, isDeflated]: Block): string {
    const bytes = this.readBytes(HEADER_SIZE + offset, length);
    return (isDeflated ? inflateRawSync(bytes) : bytes).toString();
  }

  private readBytes(offset: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    fs.readSync(this.descriptor, bytes, 0, length, offset);
    return bytes;
  }
}

let bundled: StubPack | undefined;

export function bundledStubs(): StubPack {
  return (bundled ??= new StubPack(bundledFile("typeshed.pack")));
}

/** Data files lie beside the bundle. Tests run the source, and use the last build's. */
export function bundledFile(name: string): string {
  const file = [__dirname, path.join(__dirname, "../../../../dist")]
    .map((folder) => path.join(folder, name))
    .find((candidate) => fs.existsSync(candidate));
  if (file === undefined) throw new Error(`dist/${name} is missing: reinstall Taipan, or run \`npm run build\``);
  return file;
}
