export const kafkaLimits = {
  /** The size of one send at first: half of what Kafka accepts by default. */
  maxSendBytes: 512 * 1024,
  /** Each time the topic refuses a send as too large, the size is halved, down to this. */
  minSendBytes: 16 * 1024,
  connectionTimeoutMs: 10_000,
  requestTimeoutMs: 20_000,
  /** After this long, the partitions of a dead or frozen consumer go to the others. */
  sessionTimeoutMs: 10_000,
} as const;
