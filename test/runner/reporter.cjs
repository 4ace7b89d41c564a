// Mocha's dots, and then a list of whatever was skipped, so that a green run cannot hide it.
const { reporters, Runner } = require("mocha");

module.exports = class extends reporters.Dot {
  constructor(runner, options) {
    super(runner, options);
    const skipped = new Map();
    runner.on(Runner.constants.EVENT_TEST_PENDING, (test) => {
      const suite = test.titlePath().slice(0, -1).join(": ");
      skipped.set(suite, [...(skipped.get(suite) ?? []), test.title]);
    });
    runner.once(Runner.constants.EVENT_RUN_END, () => {
      for (const [suite, titles] of skipped) {
        const what = titles.length === 1 ? titles[0] : `${titles.length} tests`;
        console.log(reporters.Base.color("fail", `  SKIPPED ${suite}: ${what}`));
      }
    });
  }
};
