import {
  Checkbox,
  Fieldset,
  NativeSelect,
  PasswordInput,
  SimpleGrid,
  Stack,
  TagsInput,
  Textarea,
  TextInput,
} from '@mantine/core';
import type { Link } from '../link';
import { useTagNames } from '../tags';
import { Split, Targets } from './targeting';
import type { LinkForm } from './values';

const statuses = [
  { value: '302', label: '302 Temporary' },
  { value: '301', label: '301 Permanent' },
  { value: '307', label: '307 Temporary, keeps the method' },
  { value: '308', label: '308 Permanent, keeps the method' },
];

export default function Advanced({ form, link }: { form: LinkForm; link?: Link }) {
  const tags = useTagNames(true);
  const field = (name: string) => form.getInputProps(name);
  const box = (name: string) => form.getInputProps(name, { type: 'checkbox' });
  return (
    <Stack mt="xs">
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Fieldset legend="Description" miw={0}>
          <Stack gap="xs">
            <TextInput label="Title" {...field('title')} />
            <Checkbox label="Fill it in from the destination's page" {...box('fetchTitle')} />
            <TagsInput label="Tags" placeholder="Add a tag" data={tags} limit={20} {...field('tags')} />
            <Textarea label="Notes" rows={3} {...field('notes')} />
          </Stack>
        </Fieldset>
        <Fieldset legend="Redirect" miw={0}>
          <Stack gap="xs">
            <NativeSelect label="Status" data={statuses} {...field('redirectStatus')} />
            <Checkbox label="Forward the visitor's query" {...box('forwardQuery')} />
            <Checkbox label="Forward the path after the key" {...box('forwardPath')} />
            <PasswordInput
              label="Password"
              description={link?.hasPassword ? 'Left empty, the present one stays.' : 'Visitors are asked for it.'}
              autoComplete="new-password"
              disabled={form.values.removePassword}
              {...field('password')}
            />
            {link?.hasPassword && <Checkbox label="Remove the password" {...box('removePassword')} />}
          </Stack>
        </Fieldset>
      </SimpleGrid>
      <Fieldset legend="Availability" miw={0}>
        <Stack gap="xs">
          <SimpleGrid cols={{ base: 1, md: 3 }} spacing="xs">
            <TextInput type="datetime-local" max="9999-01-01T00:00" label="Active from" {...field('activeFrom')} />
            <TextInput type="datetime-local" max="9999-01-01T00:00" label="Expires" {...field('expiresAt')} />
            <TextInput type="number" min={1} label="Click limit" placeholder="None" {...field('maxClicks')} />
          </SimpleGrid>
          <TextInput
            label="Fallback"
            description="Where visitors go while the link is not active."
            inputMode="url"
            {...field('fallbackUrl')}
          />
          <Checkbox label="Disabled" {...box('disabled')} />
        </Stack>
      </Fieldset>
      <Targets form={form} />
      <Split form={form} />
    </Stack>
  );
}
