import { createClient } from '@waypost/client';

// React Query retries the reads, so the client must not. Without a timeout, a slow report can take as long as it needs.
export const api = createClient({ baseUrl: location.origin, retries: 0, timeoutMs: 0 });
