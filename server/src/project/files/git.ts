/** What a repository's files say about which files count. They are read, since `git` runs programs that its config names. */
import fs from "node:fs";
import path from "node:path";
import { expandHome, homeFolder, type Variables } from "../environment/environment-layout";
import { kindOnDisk, namesIn, readTextIfAny } from "./file-system";

/** `.git` is a file that points elsewhere in a submodule or a linked worktree. */
function gitFolderOf(top: string): string {
  const pointer = /^gitdir:\s*(.+?)\s*$/m.exec(readTextIfAny(path.join(top, ".git")) ?? "")?.[1];
  return path.resolve(top, pointer ?? ".git");
}

/** Worktrees share their settings with the main one. */
function commonFolderOf(top: string): string {
  const own = gitFolderOf(top);
  return path.resolve(own, readTextIfAny(path.join(own, "commondir"))?.trim() ?? ".");
}

/** The ignore files that apply to the whole repository at `top`, weakest first. */
export function excludeFilesOf(top: string, variables: Variables): string[] {
  const common = commonFolderOf(top);
  const home = homeFolder(variables);
  const userFolder = variables.XDG_CONFIG_HOME || (home && path.join(home, ".config"));
  const userConfigs = variables.GIT_CONFIG_GLOBAL
    ? [variables.GIT_CONFIG_GLOBAL]
    : [home && path.join(home, ".gitconfig"), userFolder && path.join(userFolder, "git/config")];
  const [named] = [path.join(common, "config"), ...userConfigs].flatMap((file) => {
    const text = (file && readTextIfAny(file)) || "";
    return /^\s*excludesfile\s*=\s*"?([^"#;\r\n]*)/im.exec(text)?.[1]?.trim() ?? [];
  });
  const users = named === undefined ? userFolder && path.join(userFolder, "git/ignore") : expandHome(named, variables);
  return [...(users ? [path.resolve(top, users)] : []), path.join(common, "info/exclude")];
}

/** The files that the repository at `top` tracks and the folders that hold them, relative and with forward slashes. */
export function trackedPathsOf(top: string): Set<string> {
  const folder = gitFolderOf(top);
  const config = readTextIfAny(path.join(commonFolderOf(top), "config")) ?? "";
  const hashLength = /^\s*objectformat\s*=\s*sha256/im.test(config) ? 32 : 20;
  const index = readBytes(path.join(folder, "index"));
  // A split index keeps most entries in a shared file, which it names by its hash.
  const shared = namesIn(folder)
    .filter(
      (name) => name.startsWith("sharedindex.") && index.includes(Buffer.from(path.extname(name).slice(1), "hex")),
    )
    .map((name) => readBytes(path.join(folder, name)));
  const tracked = new Set<string>();
  for (const file of [index, ...shared].flatMap((bytes) => namesInIndex(bytes, hashLength))) {
    for (let end = file.length; end > 0 && !tracked.has(file.slice(0, end)); end = file.lastIndexOf("/", end - 1)) {
      tracked.add(file.slice(0, end));
    }
  }
  return tracked;
}

function readBytes(file: string): Buffer {
  try {
    return kindOnDisk(file) === "file" ? fs.readFileSync(file) : Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}

const HEADER_BYTES = 12;
const STAT_BYTES = 40;
const HAS_MORE_FLAGS = 0x4000;

/** Versions 2 to 4 of gitformat-index(5). Of a damaged index, the entries before the damage. */
function namesInIndex(index: Buffer, hashLength: number): string[] {
  if (index.length < HEADER_BYTES || index.toString("latin1", 0, 4) !== "DIRC") return [];
  const isCompressed = index.readUInt32BE(4) === 4;
  const names: string[] = [];
  let name: Buffer = Buffer.alloc(0);
  for (let entry = HEADER_BYTES, left = index.readUInt32BE(8); left > 0; left--) {
    const flags = entry + STAT_BYTES + hashLength;
    if (flags + 2 > index.length) break;
    let start = flags + (index.readUInt16BE(flags) & HAS_MORE_FLAGS ? 4 : 2);
    // Version 4 says how much of the previous name to drop, seven bits to a byte, and then what to add.
    let dropped = isCompressed ? -1 : name.length;
    for (let byte = isCompressed ? 0x80 : 0; byte & 0x80; dropped = (dropped + 1) * 0x80 + (byte & 0x7f)) {
      byte = index[start++] ?? 0;
    }
    const end = index.indexOf(0, start);
    if (end < 0 || dropped > name.length) break;
    const added = index.subarray(start, end);
    name = dropped === name.length ? added : Buffer.concat([name.subarray(0, name.length - dropped), added]);
    names.push(name.toString());
    // The other versions pad an entry to a multiple of eight bytes.
    entry = isCompressed ? end + 1 : entry + Math.ceil((end + 1 - entry) / 8) * 8;
  }
  return names;
}
