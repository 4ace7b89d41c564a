import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { MAX_CODE_CACHES } from "../../server/src/limits";
import { makeFolder } from "../project/folders";
import { CLI, taipan } from "./command";

describe("V8's code cache", () => {
  /** The command as the wheel has it, with no cache of its own. */
  let withoutCache;
  before(() => {
    const copy = makeFolder();
    fs.cpSync(path.dirname(CLI), copy, { recursive: true, filter: (file) => !file.endsWith(".cache") });
    withoutCache = `${copy}/cli.js`;
  });

  function check(home, { cli = withoutCache, env = {} } = {}) {
    const root = makeFolder({ "a.py": "x: int = ''\n" });
    const { status, stdout, stderr } = taipan(root, ["check"], { XDG_CACHE_HOME: home, ...env }, cli);
    assert.deepEqual([status, stderr], [1, ""]);
    assert.match(stdout, /1 error/);
    return root;
  }

  function cachesIn(home) {
    const folder = `${home}/taipan/code`;
    return fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => `${folder}/${name}`) : [];
  }

  it("comes with the build, for the Node that made it", () => {
    const home = makeFolder();
    check(home, { cli: CLI });
    assert.equal(taipan(home, ["server", "--help"], { XDG_CACHE_HOME: home }).status, 0);
    assert.deepEqual(cachesIn(home), []);
  });

  it("is made on first use, and then holds", () => {
    const home = makeFolder();
    check(home);
    const [cache] = cachesIn(home);
    const { ino } = fs.statSync(cache);
    check(home);
    assert.deepEqual(cachesIn(home), [cache]);
    assert.equal(fs.statSync(cache).ino, ino);
  });

  it("is made for flags that the build did not have", () => {
    const home = makeFolder();
    check(home, { cli: CLI, env: { NODE_OPTIONS: "--max-old-space-size=1000" } });
    assert.equal(cachesIn(home).length, 1);
  });

  it("is replaced when it is damaged", () => {
    const home = makeFolder();
    check(home);
    const [cache] = cachesIn(home);
    const sound = fs.readFileSync(cache);
    for (const damaged of [Buffer.from(sound).fill(7, 5000, 6000), sound.subarray(0, 100_000), Buffer.alloc(0)]) {
      fs.writeFileSync(cache, damaged);
      check(home);
      assert.ok(!fs.readFileSync(cache).equals(damaged));
    }
  });

  it("is done without when its folder cannot be made", () => {
    check(`${makeFolder({ file: "" })}/file`);
  });

  it("leaves nothing behind when there is no room for it", () => {
    const home = makeFolder();
    const args = ["-c", 'ulimit -f 100 && exec "$@"', "sh", process.execPath, withoutCache, "--version"];
    const { status, stderr } = spawnSync("/bin/sh", args, { env: { XDG_CACHE_HOME: home }, encoding: "utf8" });
    assert.deepEqual([status, stderr, cachesIn(home)], [0, "", []]);
  });

  it("is never kept in the folder that is checked", () => {
    const home = makeFolder();
    assert.deepEqual(fs.readdirSync(check("relative", { env: { HOME: home } })), ["a.py"]);
    assert.equal(fs.readdirSync(home).length, 1);
  });

  it("pushes out the oldest when there are too many", () => {
    const names = Array.from({ length: MAX_CODE_CACHES }, (_, i) => `taipan/code/${i}.cache`);
    const home = makeFolder(Object.fromEntries(names.map((name) => [name, ""])));
    fs.utimesSync(`${home}/${names[3]}`, 0, 0);
    check(home);
    assert.equal(cachesIn(home).length, MAX_CODE_CACHES);
    assert.ok(!fs.existsSync(`${home}/${names[3]}`));
  });
});
