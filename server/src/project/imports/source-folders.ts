/** Where a project's packaging and test settings say that its packages are, so that it need not be installed. */
import path from "node:path";
import { stringAt, stringsOf, valueAt } from "../settings/settings-file";

/** The files that only pytest's `pythonpath` is read from. They do not mark a project. */
export const PYTEST_FILE_NAMES = ["pytest.ini", "tox.ini"];

/** Relative to the root. `contentOf` gives a settings file there, parsed. */
export function sourceFoldersOf(contentOf: (name: string) => unknown, setupScript: string | undefined): string[] {
  const tool = valueAt(contentOf("pyproject.toml"), "tool");
  const setup = contentOf("setup.cfg");
  const hatch = valueAt(tool, "hatch", "build");
  const hatchPackages = [valueAt(hatch, "packages"), valueAt(hatch, "targets", "wheel", "packages")];
  const pytestPaths = [
    ...PYTEST_FILE_NAMES.map((name) => stringAt(contentOf(name), "pytest", "pythonpath")),
    stringAt(setup, "tool:pytest", "pythonpath"),
  ];
  return [
    "src",
    valueAt(tool, "setuptools", "package-dir", ""),
    valueAt(tool, "setuptools", "packages", "find", "where"),
    /^\s*=\s*(\S+)/m.exec(stringAt(setup, "options", "package_dir") ?? "")?.[1],
    stringAt(setup, "options.packages.find", "where"),
    /\bpackage_dir\s*=\s*\{\s*(?:""|'')\s*:\s*["']([^"']+)/.exec(setupScript ?? "")?.[1],
    [valueAt(tool, "poetry", "packages")].flat().map((entry) => valueAt(entry, "from")),
    hatchPackages.flatMap(stringsOf).map((folder) => path.dirname(folder)),
    valueAt(tool, "pdm", "build", "package-dir"),
    valueAt(tool, "uv", "build-backend", "module-root"),
    valueAt(tool, "maturin", "python-source"),
    valueAt(tool, "pytest", "pythonpath"),
    valueAt(tool, "pytest", "ini_options", "pythonpath"),
    pytestPaths.flatMap((paths) => paths?.split(/\s+/)),
  ].flatMap(stringsOf);
}
