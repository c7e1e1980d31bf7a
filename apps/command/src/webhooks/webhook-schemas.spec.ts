import { validate } from '../base/http/schema.pipe';
import { newWebhookSchema } from './webhook-schemas';

it('explains that a webhook needs an event type', () => {
  expect(() => validate(newWebhookSchema, { url: 'https://example.com/hook', events: [] }, 'body')).toThrow(
    'events: must name at least one event type, or clicks',
  );
});
