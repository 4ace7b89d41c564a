import fs from "node:fs";
import path from "node:path";

/** Gathers the licences of the packages that `bundledFiles` come from, which have to ship with their code. */
export function writeNotices(bundledFiles, output) {
  const folders = bundledFiles.flatMap((file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${file ? fs.readFileSync(path.join(folder, file), "utf8").trim() : license}\n`;
  });
  fs.writeFileSync(output, notices.join(`\n${"-".repeat(80)}\n\n`));
}
