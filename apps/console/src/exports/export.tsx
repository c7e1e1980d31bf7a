import { Button, Group, List, Radio, Stack } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { api } from '../api/client';
import { DomainSelect } from '../controls/domain-select';
import { ProblemAlert } from '../feedback/problem-alert';
import { Muted } from '../formatting/text';
import { Columns, Panel } from '../layout/panel';
import { Screen } from '../layout/screen';
import { useUrlParams } from '../navigation/url-params';
import { type ExportQuery, formats } from './formats';

export default function Export() {
  const params = useUrlParams();
  const format = params.oneOf('format', formats) ?? 'csv';
  const domain = params.get('domain');
  const { label, omits, forServer } = formats[format];
  const { mutate, error, isPending } = useMutation({ mutationFn: download });
  return (
    <Screen title="Export" description="Take your links to a spreadsheet, another Waypost or a plain web server.">
      <Columns>
        <Panel title="Format">
          <Stack>
            <Radio.Group aria-label="Format" value={format} onChange={(value) => params.set({ format: value }, true)}>
              <Stack gap="sm">
                {Object.entries(formats).map(([value, one]) => (
                  <Radio key={value} value={value} label={one.label} description={one.description} />
                ))}
              </Stack>
            </Radio.Group>
            <ProblemAlert error={error} />
            <Group justify="flex-end" align="flex-end" gap="xs">
              <DomainSelect
                label="Domain"
                flex="1 1 10rem"
                blank={forServer ? undefined : 'All domains'}
                value={domain}
                onChange={(host) => params.set({ domain: host }, true)}
              />
              <Button
                leftSection={<IconDownload size={16} />}
                loading={isPending}
                onClick={() => mutate({ format, ...(domain && { domain }) })}
              >
                Download
              </Button>
            </Group>
          </Stack>
        </Panel>
        <Panel title={`What ${label} cannot carry`}>
          <List size="sm" spacing={6} pr="md">
            {omits.map((omission) => (
              <List.Item key={omission}>{omission}</List.Item>
            ))}
          </List>
          {forServer && (
            <Muted mt="sm">A comment in the file marks each link or rule that differs or is left out.</Muted>
          )}
        </Panel>
      </Columns>
    </Screen>
  );
}

/** The browser streams the file to disk but would not show an error, so a first request checks that it is accepted. */
async function download(query: ExportQuery): Promise<void> {
  await (await api.exportLinks(query)).cancel();
  const href = api.urlOf('exportLinks', query);
  Object.assign(document.createElement('a'), { href, download: '' }).click();
}
