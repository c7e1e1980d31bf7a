import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { defineConfig, type Plugin } from 'vite';

/** Compresses the assets at build time, so that the command app need not do it for every request. */
const precompress: Plugin = {
  name: 'precompress',
  writeBundle({ dir = '' }, bundle) {
    for (const [name, file] of Object.entries(bundle)) {
      if (!name.startsWith('assets/')) continue;
      const contents = file.type === 'chunk' ? file.code : file.source;
      const quick = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };
      writeFileSync(join(dir, `${name}.gz`), gzipSync(contents));
      writeFileSync(join(dir, `${name}.br`), brotliCompressSync(contents, quick));
    }
  },
};

export default defineConfig({
  plugins: [precompress],
  resolve: { alias: { '@waypost/client': join(import.meta.dirname, '../../libs/client/src/index.ts') } },
  logLevel: 'warn',
  build: {
    outDir: '../../dist/apps/console',
    emptyOutDir: true,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 800, // Measured before compression. A test enforces the first screen's budget.
    rolldownOptions: {
      onLog: (level, log, print) => {
        // "use client" means something only where React also renders on a server.
        if (log.code !== 'MODULE_LEVEL_DIRECTIVE') print(level, log);
      },
    },
  },
  server: { proxy: { '/v1': `http://127.0.0.1:${process.env.WAYPOST_API_PORT ?? 8081}` } },
});
