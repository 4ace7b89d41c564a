import { isWithin } from "../files/paths";
import { ignoresEverything } from "./foreign/mypy-options";
import type { Settings } from "./settings";

const MODE_IS_OFF =
  'Taipan follows "typeCheckingMode", so it reports almost nothing; set borrow-settings = false under [tool.taipan] to check anyway';

/** Taipan's own settings, added to pyright's and mypy's. Lists are joined, and of single values the first one counts. */
export function mergeSettings(own: Settings | undefined, foreign: readonly Settings[]): Settings {
  const all = own ? [own, ...foreign] : foreign;
  const first = <Key extends keyof Settings>(key: Key, among = all) =>
    among.find((each) => each[key] !== undefined)?.[key];
  // What a project around this one has chosen to check says nothing about a project that has settings for Taipan.
  const choosing = all.filter(({ file }) => !own?.file || (file && isWithin(file.folder, own.file.folder)));
  const including = choosing.find(({ include }) => include);
  const excludes = choosing.flatMap(({ exclude }) => exclude ?? []);
  const pyright = first("pyright");
  const mypy = first("mypy");
  const isPyrightOff = pyright?.switches.typeCheckingMode === "off";
  if (isPyrightOff && !mypy)
    all.find((each) => each.pyright)?.file?.report("warning", ["typeCheckingMode"], MODE_IS_OFF);
  return {
    ...own,
    file: first("file"),
    files: [...new Set(all.flatMap(({ file }) => file ?? []))],
    include: including?.include,
    includedFolders: including?.includedFolders,
    exclude: (target) => excludes.some((exclude) => exclude(target)),
    extraPaths: all.flatMap(({ extraPaths = [] }) => extraPaths),
    python: first("python"),
    pythonVersion: first("pythonVersion"),
    pythonPlatform: first("pythonPlatform"),
    constants: new Map(all.toReversed().flatMap(({ constants = [] }) => [...constants])),
    executionEnvironments: first("executionEnvironments")?.map((environment) => ({
      root: environment.root,
      pythonVersion: own?.pythonVersion ?? environment.pythonVersion,
      pythonPlatform: own?.pythonPlatform ?? environment.pythonPlatform,
      // Its paths stand in place of pyright's others.
      extraPaths: environment.extraPaths && all.flatMap((each) => (each.pyright ? environment : each).extraPaths ?? []),
    })),
    // Switching one tool off, beside settings for the other, says only which of them the project uses.
    mypy: pyright && !isPyrightOff && mypy && ignoresEverything(mypy) ? undefined : mypy,
    pyright: mypy && isPyrightOff ? undefined : pyright,
    unusedKeys: all.flatMap(({ unusedKeys = [] }) => unusedKeys),
  };
}
