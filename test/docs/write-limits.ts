// Rewrites docs/limits.md. limits.unit.spec.ts fails if it is stale.
import { writeFileSync } from 'node:fs';
import { limitsPage } from './limits/page';

writeFileSync(new URL('../../docs/limits.md', import.meta.url), limitsPage());
