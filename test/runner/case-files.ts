import path from "node:path";

/** Declares the tests that a file of cases holds. The title is its path, by which `npm test -- PATH` finds them. */
export function describeFile(file, declare) {
  describe(path.relative(path.join(__dirname, "../.."), file), declare);
}
