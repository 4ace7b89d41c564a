// Reads packages from a folder that `pip install --no-deps --target FOLDER -r scripts/ranking/projects.txt` has filled.
import fs from "node:fs";
import path from "node:path";

/** The folder of each project of projects.txt, which has the project's own name. */
export function projectFolders(root: string): string[] {
  const listed = fs.readFileSync(path.join(__dirname, "projects.txt"), "utf8").matchAll(/^(\w+)==/gm);
  const folders = [...listed].map(([, name = ""]) => path.resolve(root, name));
  const missing = folders.find((folder) => !fs.existsSync(folder));
  if (missing) throw new Error(`${missing} is missing: install scripts/ranking/projects.txt into ${root}`);
  return folders;
}

export function pythonFilesIn(folder: string): string[] {
  const files = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return files
    .filter((file) => file.endsWith(".py"))
    .map((file) => path.join(folder, file))
    .sort();
}
