import { checkScopes } from "./check-scopes";

describe("grammars", function () {
  this.timeout(20_000);
  it("colour the types in hovers", () => checkScopes("types.taipan"));
  it("colour reveal_type, type comments and ignore comments in Python", () => checkScopes("injections.py"));
});
