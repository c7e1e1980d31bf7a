import { Checkbox, CloseButton, Group, Input, NativeSelect, Stack, TagsInput, Text, Textarea } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { IconPlus } from '@tabler/icons-react';
import { SecondaryButton } from '../controls/buttons';
import { CodeInput } from '../forms/inputs';
import { toOptions } from '../forms/options';
import type { Draft } from './draft';

const suffixes = { page: 'Pagination', feed: 'Feeds', embed: 'Embeds', 'comment-page': 'Comment pages' };

const slashes = toOptions({ '': 'As the target is written', add: 'Always add one', drop: 'Always drop it' });

export function RuleOptions({ form }: { form: UseFormReturnType<Draft> }) {
  const { syntax, query, forwardQuery, allowsAll } = form.values;
  const checkbox = (field: keyof Draft) => form.getInputProps(field, { type: 'checkbox' });
  return (
    <details>
      <Text component="summary" size="sm" fw={500} style={{ cursor: 'pointer' }}>
        More options
      </Text>
      <Stack mt="md">
        <Input.Wrapper
          label="Required query parameters"
          labelElement="div"
          description="Each with its value, or a :name capture."
        >
          {query.map((_, index) => (
            <Group key={index} gap="xs" mt="xs" wrap="nowrap">
              <CodeInput
                flex={1}
                aria-label={`Name of parameter ${index + 1}`}
                placeholder="cat"
                {...form.getInputProps(`query.${index}.name`)}
              />
              <CodeInput
                flex={1}
                aria-label={`Value of parameter ${index + 1}`}
                placeholder=":id"
                {...form.getInputProps(`query.${index}.value`)}
              />
              <CloseButton
                aria-label={`Remove parameter ${index + 1}`}
                onClick={() => form.removeListItem('query', index)}
              />
            </Group>
          ))}
          <SecondaryButton
            mt="xs"
            size="xs"
            leftSection={<IconPlus size={14} />}
            onClick={() => form.insertListItem('query', { name: '', value: '' })}
          >
            Add a parameter
          </SecondaryButton>
        </Input.Wrapper>
        <Checkbox label="Ignore case" {...checkbox('ignoreCase')} />
        <Checkbox label="Forward the visitor's query" {...checkbox('forwardQuery')} />
        {forwardQuery && <Checkbox ml="xl" label="With all its parameters" {...checkbox('allowsAll')} />}
        {forwardQuery && !allowsAll && (
          <TagsInput ml="xl" label="Only these parameters" {...form.getInputProps('allowQuery')} />
        )}
        {syntax === 'structure' && (
          <>
            <Checkbox.Group label="Also covers" {...form.getInputProps('suffixes')}>
              <Group mt={6}>
                {Object.entries(suffixes).map(([value, label]) => (
                  <Checkbox key={value} value={value} label={label} />
                ))}
              </Group>
            </Checkbox.Group>
            <TagsInput
              label="Endpoints"
              description="Names that may follow as /name or /name/value."
              {...form.getInputProps('endpoints')}
            />
          </>
        )}
        <NativeSelect label="Trailing slash" data={slashes} {...form.getInputProps('trailingSlash')} />
        <Textarea label="Notes" rows={2} {...form.getInputProps('notes')} />
        <Checkbox
          label="Disabled"
          description="The rule keeps its place, and answers nothing."
          {...checkbox('disabled')}
        />
      </Stack>
    </details>
  );
}
