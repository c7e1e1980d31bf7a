const npm = (...names) => `(^|/)node_modules/(${names.join('|')})/`;
const postgres = [npm('pg', '@types/pg', 'kysely'), '^libs/(database|event-store|click-store)/'];
const redis = [npm('ioredis', 'bullmq'), '^libs/(redis|route-store|click-stream|jobs)/'];
const kafka = [npm('kafkajs'), '^libs/kafka/'];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/**
 * The folders of the command app, from the bottom up. A folder may import only from the layers below its own, so the
 * features depend on each other one way.
 */
const commandLayers = [
  ['base'],
  ['access', 'loops', 'providers', 'events', 'webhooks', 'metrics', 'status', 'verifications', 'backup', 'console'],
  ['streaming', 'domains', 'links'],
  ['rules', 'tags', 'clicks', 'yourls'],
  ['pages', 'rewrite-tags', 'imports', 'exports', 'stats', 'misses'],
];
const inCommand = (folders) => `^apps/command/src/(${folders.join('|')})/`;
const commandLayerRules = commandLayers.map((layer, index) =>
  forbid(
    'command-features-depend-one-way',
    { path: inCommand(layer) },
    { path: '^apps/command/src/', pathNot: inCommand(['$1', ...commandLayers.slice(0, index).flat()]) },
  ),
);

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
    forbid(
      'source-needs-no-dev-dependency',
      { pathNot: '^apps/console/' }, // Its packages are bundled into it.
      { dependencyTypes: ['npm-dev', 'npm-no-pkg'], pathNot: npm('@types') },
    ),
    forbid('apps-are-separate', { path: '^apps/([^/]+)/' }, { path: '^apps/', pathNot: '^apps/$1/' }),
    forbid(
      'console-knows-only-the-api',
      { path: '^apps/console/src/' },
      { pathNot: ['^apps/console/src/', '^libs/client/', '(^|/)node_modules/'] },
    ),
    forbid('client-stands-alone', { path: '^libs/client/' }, { path: '^libs/', pathNot: '^libs/client/' }),
    ...commandLayerRules,
    forbid(
      'command-features-have-a-layer',
      { path: '^apps/command/src/[^/]+/', pathNot: inCommand(commandLayers.flat()) },
      { path: '^apps/command/src/' },
    ),
    forbid('libraries-know-no-app', { path: '^libs/' }, { path: '^apps/' }),
    forbid(
      'libraries-are-entered-by-their-index',
      { path: '^((?:apps|libs)/[^/]+)/' },
      { path: '^libs/', pathNot: ['^$1/', '^libs/[^/]+/src/index\\.ts$'] },
    ),
    forbid('redirect-uses-redis-only', { path: '^apps/redirect/' }, { path: [...postgres, ...kafka], reachable: true }),
    forbid('kafkajs-stays-in-its-library', { pathNot: '^libs/kafka/' }, { path: npm('kafkajs') }),
    forbid('command-uses-no-kafka', { path: '^apps/command/' }, { path: kafka, reachable: true }),
    forbid(
      'cli-uses-no-database',
      { path: '^apps/cli/' },
      { path: [...postgres, ...redis, ...kafka], reachable: true },
    ),
    forbid(
      'event-store-uses-postgres-only',
      { path: '^libs/event-store/' },
      { path: [...redis, ...kafka], reachable: true },
    ),
    forbid(
      'route-store-uses-redis-only',
      { path: '^libs/route-store/' },
      { path: [...postgres, ...kafka], reachable: true },
    ),
    forbid(
      'requests-leave-through-outbound',
      { path: '^(apps/(command|projector)|libs)/', pathNot: '^libs/outbound/' },
      { path: npm('undici') },
    ),
    forbid(
      'domain-and-routing-are-pure',
      { path: '^libs/(domain|routing)/' },
      { pathNot: ['^libs/(domain|routing)/', npm('zod', 'isbot', 'bowser', 're2js', 'ipaddr\\.js')] },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.spec\\.ts$|^libs/client/dist/' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
