/** A Python version as `major * 100 + minor`, so that versions compare as numbers: 3.12 is 312. */
export type PythonVersion = number;

export const OLDEST_VERSION: PythonVersion = 308;
export const NEWEST_VERSION: PythonVersion = 314;

export function formatVersion(version: PythonVersion): string {
  return `${Math.floor(version / 100)}.${version % 100}`;
}
