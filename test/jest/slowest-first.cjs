const { default: Sequencer } = require('@jest/test-sequencer');

/**
 * The order in which folders start, so that no long file is left to run alone at the end. Jest orders files by their
 * last duration, but on a first run it knows only their size.
 */
const order = [/\/test\/console\//, /\/test\/(kafka|launcher|webhooks|operations|upgrades)\//, /\/test\//, /./];

module.exports = class extends Sequencer {
  /**
   * @override
   * @param {import("@jest/test-result").Test[]} tests
   */
  async sort(tests) {
    /** @param {import('@jest/test-result').Test} test */
    const rank = ({ path, context }) => order.findIndex((part) => part.test(path.slice(context.config.rootDir.length)));
    return (await super.sort(tests)).toSorted((a, b) => rank(a) - rank(b));
  }
};
