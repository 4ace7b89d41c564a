// Builds the package when npm installs it from a checkout or a git URL.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const root = path.dirname(import.meta.dirname);

// `npm install --global git+…` passes `--global` on to the install that should have fetched the build's tools.
if (!fs.existsSync(path.join(root, "node_modules/esbuild"))) {
  // It also links the global package to a temporary clone, so that the install would seem to work and leave nothing.
  const { npm_config_global: isGlobal, npm_config_install_links: copiesLinks } = process.env;
  if (isGlobal === "true" && copiesLinks !== "true" && path.basename(root).startsWith("git-clone")) {
    console.error("To install Taipan globally from git, add --install-links: npm install -g --install-links URL");
    process.exit(1);
  }
  const flags = ["--global=false", "--prefix", root, "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  execFileSync(process.execPath, [process.env.npm_execpath, "ci", ...flags], { cwd: root, stdio: "inherit" });
}
await import("./build.mjs");
