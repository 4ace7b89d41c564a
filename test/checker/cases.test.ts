import fs from "node:fs";
import path from "node:path";
import { describeCases } from "./markdown";

const folder = path.join(__dirname, "cases");
for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
  if (name.endsWith(".md")) describeCases(path.join(folder, name));
}

describeCases(path.join(__dirname, "strict.md"), { strict: true });
describeCases(path.join(__dirname, "../../docs/narrowing.md"));
describeCases(path.join(__dirname, "../../docs/inference.md"));
