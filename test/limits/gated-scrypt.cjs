// Preloaded into an app, so that a test can fill its password queues. No hash is finished while the file named by
// TEST_SCRYPT_GATE exists. Hashes are also made cheap, because hundreds at the real cost would take minutes.
const crypto = require('node:crypto');
const { existsSync } = require('node:fs');

const { scrypt } = crypto;

crypto.scrypt = (password, salt, length, cost, done) => {
  const attempt = () =>
    existsSync(process.env.TEST_SCRYPT_GATE) ? setTimeout(attempt, 20) : scrypt(password, salt, length, { N: 2 }, done);
  attempt();
};
