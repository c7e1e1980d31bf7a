import { counter, histogram } from '@waypost/metrics';

const requests = counter('waypost_api_requests_total', 'Answered API requests.', ['method', 'route', 'status']);
const durations = histogram(
  'waypost_api_request_duration_seconds',
  'From the head of an API request to the end of its answer.',
  ['method', 'route'],
  [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
);

export function countRequest(labels: { method: string; route: string; status: number }, seconds: number): void {
  requests.inc(labels);
  durations.observe({ method: labels.method, route: labels.route }, seconds);
}
