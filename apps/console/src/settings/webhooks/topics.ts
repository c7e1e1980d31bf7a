import type { Schemas } from '../../api/client';

export type Topic = Schemas['NewWebhook']['events'][number];

/** A record, so that a new event type in the API fails the type check until it is listed. */
const groupOf: Record<Topic, string> = {
  clicks: 'Clicks',
  LinkCreated: 'Links',
  DestinationChanged: 'Links',
  KeyChanged: 'Links',
  DescriptionChanged: 'Links',
  TagsChanged: 'Links',
  RedirectChanged: 'Links',
  AvailabilityChanged: 'Links',
  TargetingChanged: 'Links',
  PasswordChanged: 'Links',
  TitleRequested: 'Links',
  LinkTrashed: 'Links',
  LinkRestored: 'Links',
  LinkPurged: 'Links',
  DomainCreated: 'Domains',
  DomainChanged: 'Domains',
  DomainDeleted: 'Domains',
  RuleCreated: 'Rules and pages',
  RuleChanged: 'Rules and pages',
  RuleMoved: 'Rules and pages',
  RuleDeleted: 'Rules and pages',
  RuleRestored: 'Rules and pages',
  RewriteTagCreated: 'Rules and pages',
  RewriteTagChanged: 'Rules and pages',
  RewriteTagDeleted: 'Rules and pages',
  PageCreated: 'Rules and pages',
  PageChanged: 'Rules and pages',
  PageDeleted: 'Rules and pages',
  ApiKeyCreated: 'People and keys',
  ApiKeyChanged: 'People and keys',
  ApiKeyRevoked: 'People and keys',
  PersonAdded: 'People and keys',
  PersonRenamed: 'People and keys',
  PersonRoleChanged: 'People and keys',
  PersonPasswordChanged: 'People and keys',
  PersonRemoved: 'People and keys',
  WebhookCreated: 'Webhooks',
  WebhookChanged: 'Webhooks',
  WebhookSecretRotated: 'Webhooks',
  WebhookPaused: 'Webhooks',
  WebhookResumed: 'Webhooks',
  WebhookDeleted: 'Webhooks',
};

export const topicGroups = [...new Set(Object.values(groupOf))].map((group) => ({
  group,
  topics: (Object.keys(groupOf) as Topic[]).filter((topic) => groupOf[topic] === group),
}));
