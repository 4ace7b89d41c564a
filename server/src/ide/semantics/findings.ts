/** What checking a file finds. Each body is checked once, until an edit bears on it. */
export { checkedBodiesOf, checkFile, checkFileInSteps, unreachedSpansOf } from "../../checker/check/check-file";
