const ts = require('typescript');

/** Spares most files the parser. A comment may stand between the brace and the spread. */
const mayHaveOne = /(\{|\*\/|\/\/.*)\s*\.\.\./;

/**
 * A loader that turns `{ ...a, b }` into `{ ...null, ...a, b }`, which means the same. For the first, Node 20 clones `a`
 * and then makes a new hidden class for `b` every time. That takes microseconds, fills the old heap, and slows all code
 * that meets the result.
 *
 * @this {import('@rspack/core').LoaderContext}
 * @param {string} code
 */
module.exports = function fastSpreads(code) {
  if (!mayHaveOne.test(code)) return code;
  const file = ts.createSourceFile(this.resourcePath, code, ts.ScriptTarget.Latest);
  let [result, copied] = ['', 0];
  /** @param {ts.Node} node */
  const visit = (node) => {
    const [first, second] = ts.isObjectLiteralExpression(node) ? node.properties : [];
    if (first && second && ts.isSpreadAssignment(first)) {
      result += `${code.slice(copied, first.pos)}...null,`;
      copied = first.pos;
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return result + code.slice(copied);
};
