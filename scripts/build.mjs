// Writes everything that ships into dist/.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { packStubs } from "./pack-stubs.mjs";

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, "dist");
const { version } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
const common = { absWorkingDir: root, bundle: true, platform: "node", target: "node20", logLevel: "warning" };

fs.mkdirSync(dist, { recursive: true });
const bundles = [
  build({
    ...common,
    entryPoints: ["server/src/cli/main.ts"],
    outfile: "dist/cli.js",
    banner: { js: "#!/usr/bin/env node" },
    define: { TAIPAN_VERSION: JSON.stringify(version) },
  }),
];
if (fs.existsSync(path.join(root, "client/src/extension.ts"))) {
  bundles.push(
    build({ ...common, entryPoints: ["client/src/extension.ts"], outfile: "dist/extension.js", external: ["vscode"] }),
  );
}
packStubs(dist);
await Promise.all(bundles).catch(() => process.exit(1));
fs.chmodSync(path.join(dist, "cli.js"), 0o755);
