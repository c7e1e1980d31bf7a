export const accessLimits = {
  sessionLifetimeMs: 14 * 86_400_000,
  sessionsPerPerson: 20,
  wrongPasswordWindowMs: 15 * 60_000,
  /** Lower than the limit for a name, so that a single address cannot lock that name's owner out. */
  wrongPasswordsPerNameAndAddress: 10,
  wrongPasswordsPerAddress: 30,
  wrongPasswordsPerName: 50,
  /** In each command process, running or waiting. */
  concurrentPasswordChecks: 50,
  signInBodyBytes: 16 * 1024,
} as const;
