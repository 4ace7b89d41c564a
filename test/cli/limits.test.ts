import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { makeFolder } from "../project/folders";

describe("taipan check under ulimit -v", () => {
  const check = (kilobytes) => {
    const cli = path.join(__dirname, "../../dist/cli.js");
    const args = ["-c", `ulimit -v ${kilobytes} && exec "$@"`, "sh", process.execPath, cli, "check"];
    return spawnSync("sh", args, { cwd: makeFolder({ "a.py": "" }), encoding: "utf8" });
  };

  it("says when the limit is too low, and works with the one that it asks for", function () {
    if (process.platform !== "linux") this.skip();
    const { status, stderr } = check(1_500_000);
    assert.equal(status, 2);
    assert.equal(check(/raise it to (\d+)/.exec(stderr)[1]).status, 0);
  });
});
