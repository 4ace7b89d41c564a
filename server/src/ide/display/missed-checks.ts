import type { MissedCheck } from "../semantics/missed-checks";

/** Each completes "This check does not protect the use: …". */
export const WHY_MISSED: Readonly<Record<MissedCheck["why"], string>> = {
  fallsThrough: "its branch can go on to the use without returning, raising or assigning",
  outsideBranch: "it covers only its own branch",
  partOfCondition: "the rest of its condition can decide the test",
  notOnEveryPath: "some paths to the use do not pass through it",
  anotherCall: "it tested the result of another call. Keep the result in a variable",
};
