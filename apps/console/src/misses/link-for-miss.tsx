import type { Miss } from '@waypost/client';
import { api } from '../api/client';
import { notifySuccess } from '../feedback/notify';
import { useApiForm } from '../forms/api-form';
import { FormDialog } from '../forms/form-dialog';
import { CodeInput, UrlInput } from '../forms/inputs';
import { useHasRole } from '../session/session';

export function LinkForMiss({ miss: { domain, path }, onClose }: { miss: Miss; onClose: () => void }) {
  const canForget = useHasRole('editor');
  const form = useApiForm({
    initialValues: { url: '', key: keyFor(path) },
    fields: ['url', 'key'],
    save: async (values) => {
      const link = await api.createLink({ ...values, domain });
      notifySuccess(`${link.shortUrl} is ready.`);
      // The link exists even if the miss cannot be forgotten.
      if (canForget && !form.isDirty('key')) await api.deleteMisses({ domain, path }).catch(() => undefined);
    },
  });
  return (
    <FormDialog form={form} title="Make a link" action="Make link" onClose={onClose}>
      <UrlInput label="Destination" placeholder="https://example.com/page" data-autofocus {...form.input('url')} />
      <CodeInput
        label="Key"
        description={`On ${domain}. For a path that cannot be a key, make a rule.`}
        {...form.input('key')}
      />
    </FormDialog>
  );
}

/** The link key that would match a path. */
function keyFor(path: string): string {
  const key = path.replace(/^\/|\/$/g, '');
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}
