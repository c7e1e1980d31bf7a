import { Checkbox, Input, NumberInput, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { Webhook } from '@waypost/client';
import { api } from '../../api/client';
import { useApiForm } from '../../forms/api-form';
import { FormDialog } from '../../forms/form-dialog';
import { UrlInput } from '../../forms/inputs';
import type { RevealedSecret } from '../secret';
import { type Topic, topicGroups } from './topics';

interface Props {
  webhook?: Webhook;
  reveal: (revealed: RevealedSecret) => void;
  onClose: () => void;
}

export function WebhookDialog({ webhook, reveal, onClose }: Props) {
  const form = useApiForm({
    initialValues: {
      url: webhook?.url ?? '',
      description: webhook?.description ?? '',
      events: (webhook?.events ?? []) as Topic[],
      maxBacklog: webhook?.maxBacklog ?? '',
    },
    fields: ['url', 'description', 'events', 'maxBacklog'],
    version: webhook?.version,
    save: async ({ description, maxBacklog, ...rest }, precondition) => {
      const body = {
        ...rest,
        description: description || null,
        maxBacklog: maxBacklog === '' ? null : Number(maxBacklog),
      };
      if (webhook) return api.updateWebhook(webhook.id, body, precondition);
      const { secret } = await api.createWebhook(body);
      reveal({ title: 'The signing secret', secret });
    },
  });
  const [title, action] = webhook ? ['Edit webhook', 'Save'] : ['New webhook', 'Create webhook'];
  return (
    <FormDialog form={form} title={title} action={action} onClose={onClose}>
      <UrlInput label="URL" placeholder="https://example.com/hook" data-autofocus {...form.input('url')} />
      <TextInput label="Description" {...form.input('description')} />
      <Input.Wrapper label="Sends" labelElement="div" error={form.input('events').error}>
        <Topics chosen={form.values.events} onChange={(topics) => form.setFieldValue('events', topics)} />
      </Input.Wrapper>
      {webhook && (
        <NumberInput
          label="Largest backlog"
          description="While this many deliveries wait, new ones are skipped."
          allowDecimal={false}
          allowNegative={false}
          hideControls
          {...form.input('maxBacklog')}
        />
      )}
    </FormDialog>
  );
}

/** A group lists its event types once any of them is selected. */
function Topics({ chosen, onChange }: { chosen: Topic[]; onChange: (topics: Topic[]) => void }) {
  const toggle = (topics: Topic[], on: boolean) =>
    onChange([...chosen.filter((one) => !topics.includes(one)), ...(on ? topics : [])]);
  return (
    <Stack gap="xs" my={6}>
      {topicGroups.map(({ group, topics }) => {
        const count = topics.filter((topic) => chosen.includes(topic)).length;
        return (
          <div key={group}>
            <Checkbox
              label={group}
              checked={count === topics.length}
              indeterminate={count > 0 && count < topics.length}
              onChange={({ target }) => toggle(topics, target.checked)}
            />
            {count > 0 && topics.length > 1 && (
              <SimpleGrid cols={{ base: 1, xs: 3 }} spacing={6} ml={32} my="xs">
                {topics.map((topic) => (
                  <Checkbox
                    key={topic}
                    size="xs"
                    label={
                      <Text span size="xs">
                        {topic}
                      </Text>
                    }
                    checked={chosen.includes(topic)}
                    onChange={({ target }) => toggle([topic], target.checked)}
                  />
                ))}
              </SimpleGrid>
            )}
          </div>
        );
      })}
    </Stack>
  );
}
