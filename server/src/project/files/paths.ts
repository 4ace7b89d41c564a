import path from "node:path";

export const isPythonFile = (name: string): boolean => name.endsWith(".py") || name.endsWith(".pyi");

/** Whether `inner` is `folder` or lies beneath it. Both are normalised. */
export function isWithin(inner: string, folder: string): boolean {
  if (!inner.startsWith(folder)) return false;
  return inner.length === folder.length || inner[folder.length] === path.sep || folder.endsWith(path.sep);
}

/** As `path.join`, for a normalised folder and the name of one of its entries, and many times quicker. */
export function entryIn(folder: string, name: string): string {
  return folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;
}

/** `start`, then each folder above it. */
export function ancestorsOf(start: string): string[] {
  const ancestors = [start];
  for (let parent = path.dirname(start); parent !== ancestors.at(-1); parent = path.dirname(parent)) {
    ancestors.push(parent);
  }
  return ancestors;
}

/** With forward slashes on every system, as patterns are written. */
export function relativePosix(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}

/** Editors spell a Windows drive `c:` and shells spell it `C:`. */
export function normalizePath(absolute: string, system: path.PlatformPath = path): string {
  return system.resolve(absolute).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}
