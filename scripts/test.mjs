// `npm test -- [PATH…] [-g WORDS] [MOCHA OPTIONS]`. A path is a test file, a file of cases, or a folder of either.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { bundleServer } from "../test/runner/server-bundle.cjs";

const root = path.dirname(import.meta.dirname);

function testFilesAt(target) {
  const isFolder = fs.statSync(target).isDirectory();
  const files = isFolder
    ? fs.readdirSync(target, { recursive: true }).map((name) => path.join(target, name))
    : [target];
  return files.filter((file) => file.endsWith(".test.ts")).sort();
}

function runMocha(args) {
  const mocha = path.join(root, "node_modules/mocha/bin/mocha.js");
  const { status } = spawnSync(process.execPath, [mocha, "--fail-zero", ...args], { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}

function runTestFiles(files, options) {
  const jobs = Math.min(files.length, os.availableParallelism());
  runMocha([...(jobs > 1 ? ["--parallel", "--jobs", String(jobs)] : []), ...options, ...files]);
}

/** A file of cases is a suite that has its path for a title, in whichever test file plays it. */
function runCases(paths, options) {
  const titles = paths.map((each) => path.relative(root, each).replace(/[^\w/-]/g, "\\$&"));
  const at = options.findIndex((option) => option === "-g" || option === "--grep");
  const [words, rest] = at < 0 ? ["", options] : [options[at + 1], options.toSpliced(at, 2)];
  runMocha(["--grep", `(?:${titles.join("|")}).*(?:${words})`, ...rest, ...testFilesAt(path.join(root, "test"))]);
}

const args = process.argv.slice(2);
const firstOption = args.findIndex((arg) => arg.startsWith("-"));
const options = firstOption < 0 ? [] : args.splice(firstOption);
const paths =
  args.length > 0 ? args.map((arg) => path.resolve(process.env.INIT_CWD ?? "", arg)) : [path.join(root, "test")];
const missing = paths.find((each) => !fs.existsSync(each));
if (missing) {
  console.error(`No such file or folder: ${missing}`);
  process.exit(2);
}

// Once, and not by each of the parallel processes.
bundleServer();
const testFiles = paths.flatMap(testFilesAt);
const casePaths = paths.filter((each) => testFilesAt(each).length === 0);
if (testFiles.length > 0) runTestFiles(testFiles, options);
if (casePaths.length > 0) runCases(casePaths, options);
