// Lets mocha load TypeScript. The server's modules come out of one bundle, and every other file is compiled by itself.
const fs = require("node:fs");
const path = require("node:path");
const { transformSync } = require("esbuild");
const { isServerFile, serverModule } = require("./server-bundle.cjs");

process.setSourceMapsEnabled(true);

// Tests leave the user's own cache alone.
process.env.XDG_CACHE_HOME = path.join(__dirname, "../../.cache/test-home");

require.extensions[".ts"] = (module, file) => {
  if (isServerFile(file)) {
    module.exports = serverModule(file);
    return;
  }
  const options = { loader: "ts", format: "cjs", target: "node20", sourcemap: "inline", sourcesContent: false };
  const { code } = transformSync(fs.readFileSync(file, "utf8"), { ...options, sourcefile: path.basename(file) });
  module._compile(code, file);
};
