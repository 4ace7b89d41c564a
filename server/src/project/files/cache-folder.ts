import os from "node:os";
import path from "node:path";

/** Taipan's folder in the user's cache. It may not exist yet, and may not be writable. */
export function cacheFolder(): string {
  const configured = process.platform === "win32" ? process.env.LOCALAPPDATA : process.env.XDG_CACHE_HOME;
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  return path.join(configured || path.join(os.homedir(), usual), "taipan");
}
