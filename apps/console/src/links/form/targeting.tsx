import {
  CloseButton,
  Fieldset,
  Group,
  Input,
  MultiSelect,
  Paper,
  SimpleGrid,
  Stack,
  TagsInput,
  TextInput,
} from '@mantine/core';
import { type ReactNode, useRef } from 'react';
import { SecondaryButton } from '../../controls/buttons';
import { MoveButton } from '../../controls/move-button';
import { Caption } from '../../formatting/text';
import { toOptions } from '../../forms/options';
import { targetRow } from '../settings/value-types';
import type { LinkForm } from './values';

const systems = toOptions({ ios: 'iOS', android: 'Android', windows: 'Windows', macos: 'macOS', linux: 'Linux' });

export function Targets({ form }: { form: LinkForm }) {
  return (
    <Rows
      form={form}
      name="targets"
      legend="Targets"
      noun="Target"
      ordered
      hint="Send some visitors elsewhere. The first target whose conditions all hold wins."
      blank={targetRow({ url: '', when: {} })}
    >
      {(row) => (
        <SimpleGrid cols={{ base: 1, sm: 3 }} spacing="xs">
          <MultiSelect label="Systems" data={systems} {...form.getInputProps(`${row}.os`)} />
          <MultiSelect
            label="Devices"
            data={['mobile', 'tablet', 'desktop']}
            {...form.getInputProps(`${row}.device`)}
          />
          <TagsInput label="Languages" placeholder="de, pt-BR" {...form.getInputProps(`${row}.language`)} />
          <TagsInput label="Countries" placeholder="FR, JP" {...form.getInputProps(`${row}.country`)} />
          <TextInput label="Query" placeholder="from=poster" {...form.getInputProps(`${row}.query`)} />
        </SimpleGrid>
      )}
    </Rows>
  );
}

export function Split({ form }: { form: LinkForm }) {
  return (
    <Rows
      form={form}
      name="split"
      legend="Split test"
      noun="Arm"
      hint="Share visitors out by weight, in place of the destination. A returning visitor gets the same arm."
      blank={{ url: '', weight: '50' }}
    >
      {(row) => (
        <TextInput type="number" min={0} step="any" w={120} label="Weight" {...form.getInputProps(`${row}.weight`)} />
      )}
    </Rows>
  );
}

interface RowsProps {
  form: LinkForm;
  name: 'targets' | 'split';
  legend: string;
  noun: string;
  hint: string;
  ordered?: boolean;
  blank: object;
  children: (path: string) => ReactNode;
}

function Rows({ form, name, legend, noun, hint, ordered = false, blank, children }: RowsProps) {
  const count = form.values[name].length;
  const rows = useRef<HTMLFieldSetElement>(null);
  const nameOf = (index: number) => `${noun.toLowerCase()} ${index + 1}`;
  const step = (direction: 'up' | 'down', from: number, to: number) => {
    const move = () => {
      form.reorderListItem(name, { from, to });
      // The focus goes with the row, so that pressing again moves it further.
      rows.current?.querySelector<HTMLElement>(`[aria-label="Move ${direction}: ${nameOf(to)}"]`)?.focus();
    };
    return <MoveButton direction={direction} of={nameOf(from)} move={to >= 0 && to < count && move} />;
  };
  return (
    <Fieldset legend={legend} miw={0} ref={rows}>
      <Stack gap="xs">
        <Caption>{hint}</Caption>
        {form.values[name].map((_, index) => (
          <Paper key={index} withBorder p="xs" pos="relative">
            <TextInput
              mb="xs"
              required
              withAsterisk
              label={`${noun} ${index + 1}`}
              placeholder="URL"
              inputMode="url"
              {...form.getInputProps(`${name}.${index}.url`)}
            />
            <Group gap={0} wrap="nowrap" pos="absolute" top={4} right={6}>
              {ordered && count > 1 && step('up', index, index - 1)}
              {ordered && count > 1 && step('down', index, index + 1)}
              <CloseButton aria-label={`Remove ${nameOf(index)}`} onClick={() => form.removeListItem(name, index)} />
            </Group>
            {children(`${name}.${index}`)}
          </Paper>
        ))}
        {form.errors[name] && <Input.Error role="alert">{form.errors[name]}</Input.Error>}
        <SecondaryButton size="xs" w="fit-content" onClick={() => form.insertListItem(name as string, blank)}>
          Add {noun.toLowerCase()}
        </SecondaryButton>
      </Stack>
    </Fieldset>
  );
}
