import { Anchor, Box, Button, Group, Image, Paper, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { Link, NewLink } from '@waypost/client';
import { useRef, useState } from 'react';
import { Link as RouterLink } from 'react-router';
import { api } from '../../api/client';
import { problemOf } from '../../api/errors';
import { DomainSelect } from '../../controls/domain-select';
import { notifyError } from '../../feedback/notify';
import { Muted } from '../../formatting/text';
import { displayUrl, linkQuery } from '../link';
import { ShareButtons } from '../share-buttons';
import { KeyField, MoreSettings, showFieldErrors, UrlField } from './fields';
import { changesOf, type Values, valuesOf } from './values';

const blank = valuesOf();

export function CreateLink() {
  const form = useForm({ initialValues: blank });
  const [domain, setDomain] = useState<string>();
  const [created, setCreated] = useState<Link>();
  // An unchanged request keeps its Idempotency-Key until it succeeds, so a double submit or a retry creates one link.
  const attempt = useRef<{ request: string; key: string }>(undefined);
  const create = useMutation({
    mutationFn: ({ body, key }: { body: NewLink; key: string }) => api.createLink(body, { idempotencyKey: key }),
    onSuccess: (link, { key }) => {
      if (attempt.current?.key !== key) return;
      attempt.current = undefined;
      setCreated(link);
      form.setValues(blank);
      form.getInputNode('url')?.focus();
    },
    onError: (error) => {
      // Hide the previous link, or it would look like the result of this request.
      setCreated(undefined);
      if (!showFieldErrors(form, error)) notifyError(error);
    },
  });
  const submit = (values: Values) => {
    const body = { ...changesOf(values, blank), url: values.url, domain };
    const request = JSON.stringify(body);
    if (attempt.current?.request !== request) {
      attempt.current = { request, key: crypto.getRandomValues(new Uint32Array(4)).join('-') };
    }
    create.mutate({ body, key: attempt.current.key });
  };
  return (
    <Paper withBorder p="md">
      <form aria-label="New link" onSubmit={(event) => form.onSubmit(submit)(event)}>
        <Stack gap="xs">
          <Group align="flex-start" gap="xs">
            <Box flex="4 1 18rem" miw={0}>
              <UrlField form={form} />
            </Box>
            <DomainSelect label="Domain" flex="1 1 8rem" value={domain} onChange={setDomain} />
            <Box flex="1 1 8rem" miw={0}>
              <KeyField form={form} error={create.error} />
            </Box>
            <Button type="submit" mt={25} loading={create.isPending}>
              Shorten
            </Button>
          </Group>
          <div role="status" aria-label="Created link">
            {created && <Created key={created.id} initial={created} />}
          </div>
          <MoreSettings form={form} />
        </Stack>
      </form>
    </Paper>
  );
}

/** Subscribes to the link, because the list below can move it to the trash. */
function Created({ initial }: { initial: Link }) {
  const { data: link, error } = useQuery({ ...linkQuery(initial.id), initialData: initial });
  if (link.state === 'trashed' || problemOf(error)?.status === 404) return null;
  return (
    <Group p="sm" bdrs="md" bg="var(--mantine-color-default-hover)">
      <Image src={api.urlOf('getLinkQrCode', link.id, { format: 'svg' })} alt="" w={64} h={64} radius="sm" />
      <Box flex="1 1 10rem" miw={0}>
        <Anchor component={RouterLink} to={`/links/${link.id}`} fw={650} size="lg" className="user-text">
          {displayUrl(link.shortUrl)}
        </Anchor>
        <Muted truncate>{link.url}</Muted>
      </Box>
      <ShareButtons link={link} />
    </Group>
  );
}
