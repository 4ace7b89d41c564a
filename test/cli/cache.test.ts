// `FUZZ_ROUNDS` makes the seeded runs longer, and `FUZZ_SEED` makes them others.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { checkWithCache } from "../../server/src/cli/cached-check";
import * as suppliers from "../checker/suppliers";
import * as tangle from "../checker/tangle";
import { makeEnvironment, makeFolder, workspaceIn, writeFiles } from "../project/folders";
import { seededRandom } from "../syntax/parsing";
import { change, makeProject } from "./cache-changes";
import { CLI, taipan } from "./command";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 40);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const CHANGES_PER_PROJECT = 20;

/** One check in this process. With no `folder` it uses no cache. */
async function check(root, folder, paths = undefined) {
  const workspace = workspaceIn(root, { isCheckedOnce: true });
  const files = workspace.listFiles(paths);
  const parts = new Map(files.length > 0 ? [[workspace.projectOf(files[0]), files]] : []);
  const { diagnostics, reused, store } = await checkWithCache(workspace, parts, { folder, threads: 1 });
  store();
  const found = JSON.parse(JSON.stringify(Object.fromEntries(diagnostics)));
  const bodies = [...parts.keys()][0]?.checker.bodiesChecked;
  return { found, reused, checked: files.length - reused, bodies };
}

/** The command's report, and how many files it took from the cache. */
function run(root, ...args) {
  const { stdout, stderr, status } = taipan(root, ["check", "--verbose", ...args]);
  return { stdout, status, reused: Number(/From the cache: (\d+)/.exec(stderr)?.[1] ?? 0) };
}

const cacheFiles = (folder) => fs.readdirSync(folder).map((name) => path.join(folder, name));

describe("a cached check", function () {
  this.timeout(0);

  async function compareWithUncached(programs) {
    const random = seededRandom(SEED);
    const cache = makeFolder();
    let [reused, checked] = [0, 0];
    for (let round = 0; round < ROUNDS;) {
      const project = makeProject(programs, random);
      await check(project.root, cache);
      for (let i = 0; i < CHANGES_PER_PROJECT; i++, round++) {
        const changes = Array.from({ length: random(4) ? 1 : 3 }, () => change(project, random));
        const paths = random(6) ? undefined : [path.join(project.root, `reader${random(30)}.py`)];
        const cached = await check(project.root, cache, paths);
        const { found } = await check(project.root, undefined, paths);
        assert.deepEqual(cached.found, found, `Round ${round} of seed ${SEED}: ${changes.join(", ")}`);
        reused += cached.reused;
        checked += cached.checked;
      }
    }
    assert.ok(reused > checked, `The cache gave only ${reused} results, beside ${checked} that were checked`);
  }

  it("equals an uncached one, as files, settings and installed packages change", () => compareWithUncached(tangle));

  it("does so when files supply each other's attributes", () => compareWithUncached(suppliers));

  it("does so when a library's stub package is installed", async () => {
    const [root, cache] = [makeFolder({ "a.py": "import library\nreveal_type(library.value)\n" }), makeFolder()];
    const site = makeEnvironment(path.join(root, ".venv"), { "library.py": "value = 1\n" });
    await check(root, cache);
    writeFiles(site, { "library-stubs/__init__.pyi": "value: bytes\n" });
    assert.match(JSON.stringify((await check(root, cache)).found), /bytes/);
  });

  it("does so after runs that were killed, and beside others that run at once", async () => {
    const random = seededRandom(SEED);
    const [project, cache] = [makeProject(tangle, random), makeFolder()];
    const options = { cwd: project.root, env: {}, stdio: ["ignore", "pipe", "ignore"] };
    const start = (...args) => spawn(process.execPath, [CLI, "check", "--cache-dir", cache, ...args], options);
    for (let round = 0; round < ROUNDS / 15; round++) {
      change(project, random);
      const [killed, other] = [start(), start("--jobs", "2")];
      const ends = [killed, other].map((child) => once(child, "close"));
      other.stdout.resume();
      // The cache is written just after the report.
      await Promise.race([ends[0], round % 2 ? setTimeout(random(400)) : once(killed.stdout, "data")]);
      killed.stdout.resume();
      killed.kill("SIGKILL");
      change(project, random);
      await Promise.all(ends);
      assert.equal(run(project.root, "--cache-dir", cache).stdout, run(project.root, "--no-cache").stdout);
    }
  });
});

describe("what the cache saves", () => {
  const library = (size, unused) => `def size():\n    return ${size}\n\ndef unused():\n    return ${unused}\n`;
  const FILES = {
    "library.py": library(1, 1),
    "user.py": "import library\nlibrary.size() + 1\n",
    "other.py": "import missing\n",
  };

  async function checkedAfter(...steps) {
    const [root, cache] = [makeFolder(FILES), makeFolder()];
    let last = await check(root, cache);
    for (const files of steps) last = await check(writeFiles(root, files), cache);
    return last.checked;
  }

  it("is everything, when nothing has changed", async () => assert.equal(await checkedAfter({}), 0));

  it("is the importers, after an edit to a body that they do not rest on", async () =>
    assert.equal(await checkedAfter({ "library.py": library(1, "None") }), 1));

  it("is the importers too when that body has a nonlocal, but not when it has a global", async () => {
    const after = (keyword) => {
      const inner = (value) => `1\n    count = 0\n    def inner():\n        ${keyword} count\n        count = ${value}`;
      return checkedAfter({ "library.py": library(1, inner(1)) }, { "library.py": library(1, inner(2)) });
    };
    assert.deepEqual([await after("nonlocal"), await after("global")], [1, 2]);
  });

  it("is not those that do rest on it", async () =>
    assert.equal(await checkedAfter({ "library.py": library("None", 1) }), 2));

  it("is the clean bodies of the files that are checked again", async () => {
    const [root, cache] = [makeFolder(FILES), makeFolder()];
    await check(root, cache);
    const { bodies } = await check(writeFiles(root, { "library.py": library(1, 2) }), cache);
    assert.equal(bodies, 1);
  });

  it("is all but the file that looked for a module in vain, when that is added", async () =>
    assert.equal(await checkedAfter({ "missing.py": "" }), 2));

  it("is everything, when an edit is undone", async () =>
    assert.equal(await checkedAfter({ "library.py": library("None", 1) }, FILES), 0));

  it("is everything, in another checkout with its own environment", () => {
    const cache = makeFolder();
    const [first, second] = [0, 1].map(() => {
      const root = makeFolder({ ...FILES, "other.py": "import installed\ninstalled.find() + 1\n" });
      makeEnvironment(path.join(root, ".venv"), { "installed.py": "def find() -> int | None: ...\n" });
      return run(root, "--cache-dir", cache);
    });
    assert.match(first.stdout, /installed\.py/);
    assert.deepEqual(second, { ...first, reused: 3 });
  });

  it("is what several threads found", () => {
    const [root, cache] = [makeFolder(FILES), makeFolder()];
    const first = run(root, "--cache-dir", cache, "--jobs", "3");
    assert.deepEqual(run(root, "--cache-dir", cache), { ...first, reused: 3 });
  });
});

describe("the cache's folder", () => {
  const project = () => makeFolder({ "a.py": "None + 1\n" });

  it("is the user's own by default, and --no-cache leaves it alone", () => {
    const [root, home] = [project(), makeFolder()];
    const checks = path.join(home, "taipan/checks");
    taipan(root, ["check", "--no-cache"], { XDG_CACHE_HOME: home });
    assert.ok(!fs.existsSync(checks));
    taipan(root, ["check"], { XDG_CACHE_HOME: home });
    assert.equal(cacheFiles(checks).length, 1);
    assert.deepEqual(fs.readdirSync(root), ["a.py"]);
  });

  it("may be damaged", async () => {
    const [root, cache] = [project(), makeFolder()];
    const { found } = await check(root, cache);
    const damages = [
      (bytes) => bytes.subarray(0, bytes.length >> 1),
      (bytes) => Buffer.from(bytes.toString("latin1").replace("operator", "oqerator"), "latin1"),
      () => "",
    ];
    for (const damage of damages) {
      for (const file of cacheFiles(cache)) fs.writeFileSync(file, damage(fs.readFileSync(file)));
      const again = await check(root, cache);
      assert.deepEqual([again.found, again.reused], [found, 0]);
    }
    assert.equal((await check(root, cache)).reused, 1);
  });

  it("may be impossible to make", () => {
    const root = project();
    assert.deepEqual(run(root, "--cache-dir", "a.py/cache"), run(root, "--no-cache"));
  });

  it("may be full", async () => {
    const [root, cache] = [project(), makeFolder()];
    const { writeFileSync } = fs;
    fs.writeFileSync = (file, content) => {
      writeFileSync(file, content.subarray(0, 20));
      throw Object.assign(new Error("No space left on device"), { code: "ENOSPC" });
    };
    const { found } = await check(root, cache).finally(() => (fs.writeFileSync = writeFileSync));
    assert.deepEqual([found, cacheFiles(cache)], [(await check(root, undefined)).found, []]);
  });

  it("keeps a few states of a project, and the user's own files", async () => {
    const [root, cache] = [project(), makeFolder({ "notes.taipan": "" })];
    const abandoned = writeFiles(cache, { [`${"x".repeat(12)}.`.repeat(3) + "taipan.1a"]: "" });
    for (const file of cacheFiles(abandoned)) fs.utimesSync(file, 0, 0);
    for (let i = 0; i < 8; i++) await check(writeFiles(root, { "a.py": `x = ${i}\n` }), cache);
    assert.equal(cacheFiles(cache).length, 6);
    assert.ok(fs.existsSync(path.join(cache, "notes.taipan")));
  });

  it("is kept within its size, at the cost of what was used longest ago", async () => {
    const [old, recent] = ["o", "r"].map((letter) => `${letter.repeat(12)}.`.repeat(3) + "taipan");
    const cache = makeFolder({ [old]: "", [recent]: "" });
    for (const name of [old, recent]) fs.truncateSync(path.join(cache, name), 300 * 2 ** 20);
    fs.utimesSync(path.join(cache, old), 0, 0);
    await check(project(), cache);
    assert.deepEqual(
      [old, recent].map((name) => fs.existsSync(path.join(cache, name))),
      [false, true],
    );
  });
});
