import type { Answer } from './http';
import { OpenApiValidator } from './openapi-validator';

// Benchmarks and the fixture writer also use the client. They run outside Jest, and may talk to an older release.
const isUnderJest = typeof afterEach === 'function';

const violations = new Set<string>();
let validator: OpenApiValidator | undefined;

export function openApi(): OpenApiValidator {
  return (validator ??= new OpenApiValidator());
}

/** Fails the running test once it has ended. An error thrown here could be swallowed by `eventually` or a catch. */
export function checkAgainstOpenApi(method: string, url: string, answer: Answer): void {
  const violation = isUnderJest && openApi().violationIn(method, url, answer);
  if (violation) violations.add(`${answer.status} to ${method} ${url.slice(0, 200)}: ${violation}`);
}

function reportViolations(): void {
  const found = [...violations].slice(0, 10);
  violations.clear();
  if (found.length === 0) return;
  const advice = 'Correct the API or its schema, then run `npm run openapi`.';
  throw new Error(['docs/openapi.json does not describe these answers:', ...found, advice].join('\n'));
}

if (isUnderJest) {
  afterEach(reportViolations);
  afterAll(reportViolations);
}
