// The server's source as one script, as it ships. Loaded file by file, each call from one module to another would go
// through a getter, and the checker would run at half its speed.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { buildSync } = require("esbuild");
const { version } = require("../../package.json");

const ROOT = path.join(__dirname, "../..");
const SOURCE = path.join(ROOT, "server/src");
const CACHE = path.join(ROOT, ".cache/test-bundle");

function filesUnder(folder) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".ts")).map((name) => path.join(folder, name));
}

/** Not every module, since loading an entry point runs it. The workspace leads, to enter import cycles as the server does. */
function importedModules() {
  const importers = ["test", "scripts", "client/src"].flatMap((folder) => filesUnder(path.join(ROOT, folder)));
  const imports = importers.flatMap((file) => [
    ...fs.readFileSync(file, "utf8").matchAll(/\/server\/src\/([\w/-]+)"/g),
  ]);
  const names = new Set(["project/workspace", ...imports.map(([, name]) => name).sort()]);
  return [...names].map((name) => path.join(SOURCE, `${name}.ts`)).filter((file) => fs.existsSync(file));
}

/** The bundle's path. It is named after what went into it, and is built only if it is not there. */
function bundleServer() {
  const modules = importedModules();
  const hash = createHash("sha1").update(modules.join());
  for (const file of [__filename, ...filesUnder(SOURCE)]) hash.update(file).update(fs.readFileSync(file));
  const bundle = path.join(CACHE, `${hash.digest("hex").slice(0, 12)}.cjs`);
  if (fs.existsSync(bundle)) return bundle;

  const imports = modules.map((file, i) => `import * as module${i} from ${JSON.stringify(file)};`);
  const entries = modules.map((file, i) => `${JSON.stringify(file)}: module${i}`);
  const { outputFiles } = buildSync({
    stdin: { contents: `${imports.join("\n")}\nexport const modules = { ${entries.join(", ")} };`, resolveDir: ROOT },
    outfile: bundle,
    write: false,
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    sourcemap: "inline",
    sourcesContent: false,
    define: {
      __dirname: JSON.stringify(path.join(ROOT, "dist")),
      TAIPAN_VERSION: JSON.stringify(version),
      TAIPAN_BUILD_ID: JSON.stringify(path.basename(bundle, ".cjs")),
    },
  });
  fs.mkdirSync(CACHE, { recursive: true });
  for (const name of fs.readdirSync(CACHE))
    if (name.endsWith(".cjs")) fs.rmSync(path.join(CACHE, name), { force: true });
  // Another test process may be reading or writing the same bundle.
  fs.writeFileSync(`${bundle}.${process.pid}`, outputFiles[0].contents);
  fs.renameSync(`${bundle}.${process.pid}`, bundle);
  return bundle;
}

let modules;

function serverModule(file) {
  modules ??= require(bundleServer()).modules;
  if (!modules[file])
    throw new Error(`${file} is not in the tests' bundle: no file under test/ or scripts/ imports it`);
  return modules[file];
}

module.exports = { bundleServer, serverModule, isServerFile: (file) => file.startsWith(SOURCE + path.sep) };
