export const metricsLimits = {
  connections: 100,
} as const;
