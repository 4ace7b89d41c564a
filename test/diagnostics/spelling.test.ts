import assert from "node:assert/strict";
import { closestWords } from "../../server/src/diagnostics/spelling";

describe("closestWords", () => {
  const CASES = [
    ["lenght", ["length", "depth", "lent"], ["length"]],
    ["form", ["fork", "from"], ["from", "fork"]],
    ["userName", ["user_names", "user_name"], ["user_name", "user_names"]],
    ["_cache", ["cached", "cache"], ["cache", "cached"]],
    ["so", ["os", "to"], ["os"]],
    ["x", ["y", "X"], ["X"]],
    ["_ip", ["zip"], []],
    ["ln", ["len"], ["len"]],
    ["indent", ["insert"], []],
    ["nams", ["name", "names"], ["names", "name"]],
    ["banana", ["apple", "banana"], []],
  ] as const;
  for (const [word, candidates, expected] of CASES) {
    it(`ranks the candidates for ${word}`, () => assert.deepEqual(closestWords(word, candidates), expected));
  }
});
