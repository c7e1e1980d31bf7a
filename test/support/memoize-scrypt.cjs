// Preloaded into the apps under Jest. A password hash costs a fifth of a CPU second, and the tests of rate limits check
// the same password hundreds of times. Each distinct hash is still computed by the real scrypt, at its real cost.
const crypto = require('node:crypto');
const { syncBuiltinESMExports } = require('node:module');
const { promisify } = require('node:util');

/** Keeps concurrent checks overlapping, which the tests of races rely on. */
const repeatDelayMs = 30;

const scrypt = promisify(crypto.scrypt);
const hashes = new Map();

crypto.scrypt = (...args) => {
  const done = args.pop();
  const key = JSON.stringify(args);
  const isRepeat = hashes.has(key);
  if (!isRepeat) hashes.set(key, scrypt(...args));
  hashes.get(key).then((hash) => setTimeout(done, isRepeat ? repeatDelayMs : 0, null, Buffer.from(hash)), done);
};
syncBuiltinESMExports();
