import { TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { Miss } from '@waypost/client';
import { api } from '../api/client';
import { notifySuccess } from '../feedback/notify';
import { FormDialog } from '../forms/form-dialog';
import { monospace } from '../forms/monospace';
import { useHasRole } from '../session/session';
import { forgetMiss, keyFor } from './miss';

export function LinkForMiss({ miss, onClose }: { miss: Miss; onClose: () => void }) {
  const canForget = useHasRole('editor');
  const form = useForm({ initialValues: { url: '', key: keyFor(miss.path) } });
  const save = async () => {
    const link = await api.createLink({ ...form.values, domain: miss.domain });
    notifySuccess(`${link.shortUrl} is ready.`);
    // The link exists even if the miss cannot be forgotten.
    if (canForget && !form.isDirty('key')) await forgetMiss(miss).catch(() => undefined);
  };
  return (
    <FormDialog title="Make a link" action="Make link" fields={['url', 'key']} save={save} onClose={onClose}>
      {(errorOf) => (
        <>
          <TextInput
            label="Destination"
            placeholder="https://example.com/page"
            inputMode="url"
            data-autofocus
            {...monospace}
            {...form.getInputProps('url')}
            error={errorOf('url')}
          />
          <TextInput
            label="Key"
            description={`On ${miss.domain}. For a path that cannot be a key, make a rule.`}
            {...monospace}
            {...form.getInputProps('key')}
            error={errorOf('key')}
          />
        </>
      )}
    </FormDialog>
  );
}
