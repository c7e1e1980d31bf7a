import {
  Checkbox,
  Fieldset,
  NativeSelect,
  PasswordInput,
  SimpleGrid,
  Stack,
  TagsInput,
  type TagsInputProps,
  Textarea,
  TextInput,
} from '@mantine/core';
import type { Link } from '@waypost/client';
import { type Field, settingEntries, type SettingName } from '../settings/link-settings';
import { useTagNames } from '../tags';
import { Split, Targets } from './targeting';
import type { LinkForm } from './values';

export default function Advanced({ form, link }: { form: LinkForm; link?: Link }) {
  const fieldsIn = (section: Field['section']) =>
    settingEntries
      .flatMap(([name, { label, field }]) => (field?.section === section ? { name, field: { label, ...field } } : []))
      .sort((a, b) => Number(a.field.last ?? false) - Number(b.field.last ?? false))
      .map(({ name, field }) => <SettingField key={name} form={form} name={name} field={field} />);
  return (
    <Stack mt="xs">
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Fieldset legend="Description" miw={0}>
          <Stack gap="xs">{fieldsIn('description')}</Stack>
        </Fieldset>
        <Fieldset legend="Redirect" miw={0}>
          <Stack gap="xs">
            {fieldsIn('redirect')}
            <PasswordInput
              label="Password"
              description={link?.hasPassword ? 'Left empty, the present one stays.' : 'Visitors are asked for it.'}
              autoComplete="new-password"
              disabled={form.values.removePassword}
              {...form.getInputProps('password')}
            />
            {link?.hasPassword && <Checkbox label="Remove the password" {...checkbox(form, 'removePassword')} />}
          </Stack>
        </Fieldset>
      </SimpleGrid>
      <Fieldset legend="Availability" miw={0}>
        <Stack gap="xs">
          <SimpleGrid cols={{ base: 1, md: 3 }} spacing="xs">
            {fieldsIn('limits')}
          </SimpleGrid>
          {fieldsIn('availability')}
        </Stack>
      </Fieldset>
      {fieldsIn('targeting')}
    </Stack>
  );
}

const checkbox = (form: LinkForm, name: string) => form.getInputProps(name, { type: 'checkbox' });

function SettingField({ form, name, field }: { form: LinkForm; name: SettingName; field: Field }) {
  const { label, description, placeholder } = field;
  const props = { label, description, placeholder, ...form.getInputProps(name) };
  switch (field.control) {
    case 'text':
      return <TextInput {...props} />;
    case 'url':
      return <TextInput inputMode="url" {...props} />;
    case 'number':
      return <TextInput type="number" min={field.min} {...props} />;
    case 'time':
      return <TextInput type="datetime-local" max="9999-01-01T00:00" {...props} />;
    case 'textarea':
      return <Textarea rows={3} {...props} />;
    case 'checkbox':
      return <Checkbox label={label} description={description} {...checkbox(form, name)} />;
    case 'select':
      return <NativeSelect data={field.options} {...props} />;
    case 'tags':
      return <TagsField {...props} />;
    case 'title':
      return (
        <>
          <TextInput {...props} />
          <Checkbox label="Fill it in from the destination's page" {...checkbox(form, 'fetchTitle')} />
        </>
      );
    case 'targets':
      return <Targets form={form} />;
    case 'split':
      return <Split form={form} />;
  }
}

function TagsField(props: TagsInputProps) {
  return <TagsInput data={useTagNames(true)} limit={20} {...props} />;
}
