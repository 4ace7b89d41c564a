// Writes everything that ships into dist/.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";
import { indexStandardNames, packStubs } from "./pack-stubs.mjs";
import { writeNotices } from "./write-notices.mjs";

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, "dist");
const { version } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));

function bundle(entry, output, options = {}) {
  return build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: path.join(dist, output),
    bundle: true,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    metafile: true,
    logLevel: "warning",
    ...options,
  });
}

/** Stands for the build's id in the bundle, from which the id is then worked out. */
const ID_PLACEHOLDER = "<build id>";

function stampBuildId(packId) {
  const file = path.join(dist, "taipan.js");
  const code = fs.readFileSync(file, "utf8");
  const id = createHash("sha256").update(packId).update(code).digest("hex").slice(0, 12);
  fs.writeFileSync(file, code.replaceAll(ID_PLACEHOLDER, id));
}

/** Compiles every function now, so that a run compiles none. The flag is restored because V8 records it in the cache. */
function writeCodeCache() {
  v8.setFlagsFromString("--no-lazy");
  const script = new Script(fs.readFileSync(path.join(dist, "taipan.js"), "utf8"));
  v8.setFlagsFromString("--lazy");
  // The launcher looks for this name.
  const name = `taipan-${process.version}-${fs.statSync(process.execPath).size}.cache`;
  fs.writeFileSync(path.join(dist, name), script.createCachedData());
}

fs.mkdirSync(dist, { recursive: true });
// V8 matches a cache to its source by length alone, so an old one must never outlive a build.
for (const name of fs.readdirSync(dist)) if (name.endsWith(".cache")) fs.rmSync(path.join(dist, name));
const bundles = Promise.all([
  bundle("server/src/cli/launcher.ts", "cli.js", { banner: { js: "#!/usr/bin/env node" } }),
  bundle("server/src/cli/main.ts", "taipan.js", {
    banner: { js: "(function (require, __dirname) {" },
    footer: { js: "})" },
    define: { TAIPAN_VERSION: JSON.stringify(version), TAIPAN_BUILD_ID: JSON.stringify(ID_PLACEHOLDER) },
    // Its tables are as large as the rest of the bundle, and are loaded only for a file in a legacy encoding.
    alias: { "iconv-lite": "./encodings.js" },
    external: ["./encodings.js"],
  }),
  bundle("iconv-lite", "encodings.js", { minify: true }),
  bundle("client/src/extension.ts", "extension.js", { external: ["vscode"] }),
]);
const packId = packStubs(dist);
indexStandardNames(dist, packId);
// esbuild has already printed the errors.
const results = await bundles.catch(() => process.exit(1));
stampBuildId(packId);
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((file) => path.resolve(root, file)));
writeNotices(inputs, path.join(dist, "NOTICES.txt"));
fs.copyFileSync(path.join(root, "docs/diagnostics.md"), path.join(dist, "diagnostics.md"));
writeCodeCache();
fs.chmodSync(path.join(dist, "cli.js"), 0o755);
