import fs from "node:fs";
import path from "node:path";
import { MAX_FILE_MEGABYTES } from "../../limits";
import { decodeNotebook, isNotebookFile } from "../notebooks/notebook-file";
import { bundledStubs } from "../stubs/stub-pack";
import { DiskStamps } from "./disk-stamps";
import { ancestorsOf, isPythonFile, isWithin } from "./paths";
import { causeOf, decodeSource, decodeText, FileError } from "./source-encoding";

export type EntryKind = "file" | "directory";
export type Listing = ReadonlyMap<string, EntryKind>;

export interface DiskChange {
  readonly path: string;
  readonly kind: "created" | "changed" | "deleted";
}

export interface OpenBuffer {
  readonly text: string;
  readonly isNotebook: boolean;
}

/** The disk, the bundled stubs and the editor's buffers as one tree. A folder is listed once, and then kept in step. */
export class FileSystem {
  readonly stubs = bundledStubs();
  /** After adding or removing one, call `refresh`. */
  readonly buffers = new Map<string, OpenBuffer>();
  readonly stamps = new DiskStamps();
  /** The files and folders that are symbolic links, among those listed. */
  readonly links = new Set<string>();
  /** The files that have been asked whether their package goes on in other folders. */
  readonly packageMarks = new Set<string>();
  private readonly listings = new Map<string, Listing>();
  private readonly listingErrors = new Map<string, string>();

  /** Empty for a folder that is missing. */
  list(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (listing === undefined) {
      listing = this.stubs.holds(folder) ? this.stubs.list(folder) : this.readListing(folder);
      this.listings.set(folder, listing);
    }
    return listing;
  }

  /** Whether the folder is there but could not be listed. */
  isUnlistable(folder: string): boolean {
    this.list(folder);
    return this.listingErrors.has(folder);
  }

  kindOf(target: string): EntryKind | undefined {
    return this.list(path.dirname(target)).get(path.basename(target));
  }

  isPackage(folder: string): boolean {
    const listing = this.list(folder);
    return listing.has("__init__.py") || listing.has("__init__.pyi");
  }

  /** Whether the path was a folder when its parent was listed. */
  wasFolder(target: string): boolean {
    return this.listings.get(path.dirname(target))?.get(path.basename(target)) === "directory";
  }

  /** Those that have been listed, and those that hold the targets of linked source files. */
  foldersRead(): string[] {
    const behindLinks = [...this.links].filter(isPythonFile).map((link) => path.dirname(realPathOf(link)));
    return [...this.listings.keys(), ...behindLinks].filter((folder) => !this.stubs.holds(folder));
  }

  /** Throws a `FileError`. */
  readSource(file: string): string {
    const text = this.stubs.holds(file) ? this.stubs.text(file) : this.buffers.get(file)?.text;
    if (text !== undefined) return text;
    const listingError = this.listingErrors.get(file);
    if (listingError !== undefined) throw new FileError(`The folder cannot be read: ${listingError}`);
    this.stamps.note(file);
    try {
      if (fs.statSync(file).size > MAX_FILE_MEGABYTES * 2 ** 20) {
        throw new FileError(`The file is larger than ${MAX_FILE_MEGABYTES} MB, and is not checked`, "too-complex");
      }
      const bytes = fs.readFileSync(file);
      return isNotebookFile(file) ? decodeNotebook(bytes).text : decodeSource(bytes);
    } catch (error) {
      throw error instanceof FileError ? error : new FileError(`The file cannot be read: ${causeOf(error)}`);
    }
  }

  /** What has happened to the `wanted` files and folders since they were read. Each change is given once. */
  takeChanges(wanted: (target: string) => boolean): DiskChange[] {
    return this.stamps.takeChanged(wanted).flatMap((target): DiskChange[] => {
      const before = this.listings.get(target);
      if (before === undefined) return [{ path: target, kind: kindOnDisk(target) ? "changed" : "deleted" }];
      const now = this.readListing(target);
      return [...new Set([...before.keys(), ...now.keys()])]
        .filter((name) => before.get(name) !== now.get(name))
        .map((name) => ({ path: path.join(target, name), kind: now.has(name) ? "created" : "deleted" }));
    });
  }

  /** Looks at a path again, and returns the entries at or above it that have come or gone since they were listed. */
  refresh(target: string): string[] {
    const changed: string[] = [];
    for (const entry of ancestorsOf(target).slice(0, -1)) {
      const kind = this.currentKindOf(entry);
      const [folder, name] = [path.dirname(entry), path.basename(entry)];
      const listing = this.listings.get(folder);
      if (listing === undefined) continue;
      // A link may have taken a folder's place.
      if (kind === "directory" && isLink(entry)) this.links.add(entry);
      if (listing.get(name) === kind) {
        if (kind === undefined) continue;
        break;
      }
      const updated = new Map(listing);
      if (kind === undefined) updated.delete(name);
      else updated.set(name, kind);
      this.listings.set(folder, updated);
      if (kind === "directory" || listing.get(name) === "directory") this.forgetListings(entry);
      if (kind === "file" && isLink(entry)) this.links.add(entry);
      changed.push(entry);
    }
    return changed;
  }

  /** Of one folder and those beneath it, or else of all. */
  forgetListings(under?: string): void {
    for (const folder of this.listings.keys()) {
      if (under !== undefined && !isWithin(folder, under)) continue;
      this.listings.delete(folder);
      this.listingErrors.delete(folder);
    }
  }

  private currentKindOf(target: string): EntryKind | undefined {
    if (this.buffers.has(target)) return "file";
    for (const buffer of this.buffers.keys()) if (isWithin(buffer, target)) return "directory";
    return kindOnDisk(target);
  }

  private readListing(folder: string): Listing {
    const listing = new Map<string, EntryKind>();
    this.stamps.note(folder);
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const kind = entry.isFile() ? "file" : entry.isDirectory() ? "directory" : undefined;
        const followed = kind ?? kindOnDisk(path.join(folder, entry.name));
        if (followed) listing.set(entry.name, followed);
        if (followed && kind === undefined) this.links.add(path.join(folder, entry.name));
      }
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "ENOENT" && code !== "ENOTDIR") this.listingErrors.set(folder, causeOf(error));
    }
    for (const buffer of this.buffers.keys()) {
      if (buffer === folder || !isWithin(buffer, folder)) continue;
      const [name = "", ...deeper] = path.relative(folder, buffer).split(path.sep);
      listing.set(name, deeper.length > 0 ? "directory" : "file");
    }
    return listing;
  }
}

/** A broken link counts as a file, so that reading it reports why. Pipes and devices, which could block, are left out. */
export function kindOnDisk(target: string): EntryKind | undefined {
  for (const stat of [fs.statSync, fs.lstatSync]) {
    try {
      const found = stat(target, { throwIfNoEntry: false });
      if (found)
        return found.isDirectory() ? "directory" : found.isFile() || found.isSymbolicLink() ? "file" : undefined;
    } catch {
      // A link that loops, or a folder that may not be entered.
    }
  }
  return undefined;
}

function isLink(target: string): boolean {
  return realPathOf(target) !== path.join(realPathOf(path.dirname(target)), path.basename(target));
}

/** For files that are optional: absent when it cannot be read. */
export function readTextIfAny(file: string): string | undefined {
  try {
    return kindOnDisk(file) === "file" ? decodeText(fs.readFileSync(file)) : undefined;
  } catch {
    return undefined;
  }
}

export function modifiedTimeOf(target: string): number | undefined {
  try {
    return fs.statSync(target).mtimeMs;
  } catch {
    return undefined;
  }
}

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** With links resolved as far as the path exists. */
export function realPathOf(target: string): string {
  try {
    return fs.realpathSync.native(target);
  } catch {
    const parent = path.dirname(target);
    return parent === target ? target : path.join(realPathOf(parent), path.basename(target));
  }
}
