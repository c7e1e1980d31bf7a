import { z } from 'zod';
import { listOf, wholeNumber } from './setting-types';

const brokersError = 'must list brokers as host:port, such as kafka-1:9092,kafka-2:9092';
const broker = z.string().refine((text) => {
  const port = Number(/^[\w.-]+:(\d{1,5})$/.exec(text)?.[1]);
  return port >= 1 && port <= 65_535;
}, brokersError);

const flag = z.stringbool('must be true or false');

export const kafkaVariables = {
  KAFKA_BROKERS: listOf(broker)
    .refine((brokers) => brokers.length > 0, brokersError)
    .optional(),
  KAFKA_DRAIN: flag.default(false),
  KAFKA_TOPIC_PREFIX: z
    .string()
    .regex(/^[\w.-]{1,200}$/, 'must be at most 200 letters, digits, dots, hyphens and underscores')
    .default('waypost'),
  KAFKA_PARTITIONS: wholeNumber(1, 1000).default(6),
  KAFKA_REPLICATION_FACTOR: wholeNumber(1, 100).optional(),
  KAFKA_TLS: flag.optional(),
  KAFKA_TLS_CA_FILE: z.string().optional(),
  KAFKA_TLS_CERT_FILE: z.string().optional(),
  KAFKA_TLS_KEY_FILE: z.string().optional(),
  KAFKA_SASL_MECHANISM: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['plain', 'scram-sha-256', 'scram-sha-512'], 'must be PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512'))
    .optional(),
  KAFKA_SASL_USERNAME: z.string().optional(),
  KAFKA_SASL_PASSWORD: z.string().optional(),
};
