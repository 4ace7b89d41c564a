// Writes everything that ships into dist/.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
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

/** Stands for the build's id in the bundles, from which the id is then worked out. */
const ID_PLACEHOLDER = "<build id>";
const define = { TAIPAN_VERSION: JSON.stringify(version), TAIPAN_BUILD_ID: JSON.stringify(ID_PLACEHOLDER) };

/** esbuild copies a Node module's every property for each file that imports it whole. This has them share one copy. */
const shareNodeModules = {
  name: "share-node-modules",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(fs|os|path)$/ }, ({ path, namespace, kind }) =>
      namespace === "file" && kind === "import-statement" ? { path, namespace: "shared" } : undefined,
    );
    onLoad({ filter: /./, namespace: "shared" }, ({ path }) => ({
      contents: `export { default } from "${path}"; export * from "${path}";`,
    }));
  },
};

/** A bundle for the launcher to run. */
function bundleEngine(entry, output) {
  return bundle(entry, output, {
    banner: { js: "(function (require, __dirname) {" },
    footer: { js: "})" },
    define,
    // Its tables are half a megabyte, and are loaded only for a file in a legacy encoding.
    alias: { "iconv-lite": "./encodings.js" },
    external: ["./encodings.js"],
    plugins: [shareNodeModules],
  });
}

/** Puts in the build's id, and escapes what esbuild leaves of other than ASCII, in regular expressions and comments. */
function finishBundles(names, packId) {
  const files = names.map((name) => path.join(dist, name));
  const codes = files.map((file) => fs.readFileSync(file, "utf8"));
  const id = createHash("sha256").update(packId).update(codes.join()).digest("hex").slice(0, 12);
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  files.forEach((file, i) => {
    fs.writeFileSync(file, codes[i].replaceAll(ID_PLACEHOLDER, id).replace(/[\x80-\uffff]/g, escape));
  });
}

/** Runs each bundle once, as a user would, and ships the code caches that this leaves. */
async function writeCodeCaches() {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "taipan-build-"));
  const env = { ...process.env, XDG_CACHE_HOME: home, LOCALAPPDATA: home };
  const run = (args) => promisify(execFile)(process.execPath, [path.join(dist, "cli.js"), ...args], { env });
  for (const name of fs.readdirSync(dist)) if (name.endsWith(".cache")) fs.rmSync(path.join(dist, name));
  await Promise.all([run(["--help"]), run(["server", "--help"])]);
  fs.cpSync(path.join(home, "taipan/code"), dist, { recursive: true });
  fs.rmSync(home, { recursive: true });
}

fs.mkdirSync(dist, { recursive: true });
const bundles = Promise.all([
  bundle("server/src/cli/launcher.ts", "cli.js", { banner: { js: "#!/usr/bin/env node" }, define }),
  bundleEngine("server/src/cli/main.ts", "taipan.js"),
  bundleEngine("server/src/cli/server.ts", "server.js"),
  bundle("iconv-lite", "encodings.js", { minify: true }),
  bundle("client/src/extension.ts", "extension.js", { external: ["vscode"] }),
]);
const packId = packStubs(dist);
indexStandardNames(dist, packId);
// esbuild has already printed the errors.
const results = await bundles.catch(() => process.exit(1));
finishBundles(["cli.js", "taipan.js", "server.js"], packId);
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((file) => path.resolve(root, file)));
writeNotices(inputs, path.join(dist, "NOTICES.txt"));
fs.copyFileSync(path.join(root, "docs/diagnostics.md"), path.join(dist, "diagnostics.md"));
await writeCodeCaches();
fs.chmodSync(path.join(dist, "cli.js"), 0o755);
