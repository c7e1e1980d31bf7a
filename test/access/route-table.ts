export type Least = 'anyone' | 'viewer' | 'author' | 'editor' | 'admin';

/** The least role of every route in /openapi.json. A new route needs one line here. */
export const routeTable: Record<string, Least> = {
  'GET /healthz': 'anyone',
  'GET /readyz': 'anyone',
  'GET /v1/system': 'admin',
  'POST /v1/system/rebuild': 'admin',

  'POST /v1/session': 'anyone',
  'DELETE /v1/session': 'anyone',
  'GET /v1/me': 'viewer',
  'POST /v1/me/password': 'viewer',

  'GET /v1/api-keys': 'admin',
  'POST /v1/api-keys': 'admin',
  'GET /v1/api-keys/{id}': 'admin',
  'PATCH /v1/api-keys/{id}': 'admin',
  'DELETE /v1/api-keys/{id}': 'admin',

  'GET /v1/people': 'admin',
  'POST /v1/people': 'admin',
  'GET /v1/people/{id}': 'admin',
  'PATCH /v1/people/{id}': 'admin',
  'DELETE /v1/people/{id}': 'admin',

  'GET /v1/links': 'viewer',
  'POST /v1/links': 'author',
  'POST /v1/links/bulk': 'author',
  'GET /v1/links/{id}': 'viewer',
  'PATCH /v1/links/{id}': 'author',
  'DELETE /v1/links/{id}': 'author',
  'GET /v1/links/{id}/history': 'viewer',
  'GET /v1/links/{id}/qr': 'viewer',
  'POST /v1/links/{id}/restore': 'author',
  'POST /v1/links/{id}/revert': 'author',
  'POST /v1/links/{id}/purge': 'admin',
  'POST /v1/shortlinks': 'author',

  'GET /v1/links/{id}/stats': 'viewer',
  'GET /v1/stats': 'viewer',
  'GET /v1/stats/rebuild': 'admin',
  'POST /v1/stats/rebuild': 'admin',
  'GET /v1/clicks': 'viewer',
  'GET /v1/clicks/export': 'viewer',
  'GET /v1/clicks/stream': 'viewer',
  'GET /v1/misses': 'viewer',
  'DELETE /v1/misses': 'editor',

  'GET /v1/tags': 'viewer',
  'PATCH /v1/tags/{tag}': 'editor',
  'DELETE /v1/tags/{tag}': 'editor',

  'GET /v1/domains': 'viewer',
  'POST /v1/domains': 'admin',
  'GET /v1/domains/{host}': 'viewer',
  'PATCH /v1/domains/{host}': 'admin',
  'DELETE /v1/domains/{host}': 'admin',

  'GET /v1/events': 'viewer',

  'GET /v1/webhooks': 'admin',
  'POST /v1/webhooks': 'admin',
  'GET /v1/webhooks/{id}': 'admin',
  'PATCH /v1/webhooks/{id}': 'admin',
  'DELETE /v1/webhooks/{id}': 'admin',
  'POST /v1/webhooks/{id}/pause': 'admin',
  'POST /v1/webhooks/{id}/resume': 'admin',
  'POST /v1/webhooks/{id}/rotate-secret': 'admin',
  'GET /v1/webhooks/{id}/deliveries': 'admin',
  'GET /v1/webhooks/{id}/deliveries/{deliveryId}': 'admin',
  'POST /v1/webhooks/{id}/deliveries/{deliveryId}/redeliver': 'admin',
};

/** What is served outside the controllers, and so to anyone. It holds no data. */
export const staticRoutes = [
  'GET /openapi.json',
  'GET /docs',
  'GET /docs/',
  'GET /docs/*',
  'GET /docs/LICENSE',
  'GET /docs/index.html',
  'GET /docs/swagger-ui-init.js',
  'GET /docs/docs/swagger-ui-init.js',
];
