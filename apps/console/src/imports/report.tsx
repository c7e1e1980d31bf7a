import { Alert, Badge, Box, Paper, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import type { Import, ImportProblem } from '@waypost/client';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { ProgressBar } from '../feedback/progress-bar';
import { formatNumber } from '../formatting/format';
import { Muted } from '../formatting/text';
import { Panel } from '../layout/panel';
import type { Column } from '../tables/data-table';
import { PagedTable } from '../tables/paged-table';
import { usePaged } from '../tables/paging';
import { formatName, isNote, problemsIn } from './import';
import { Preview } from './preview';

/** How far an import or a dry run has got, and what it found. */
export function Report({ report, action }: { report: Import; action?: ReactNode }) {
  const { dryRun, state, created, unchanged, problemCount, progress } = report;
  const running = state === 'running';
  const figures = {
    Format: running && report.format === null ? '…' : formatName(report),
    [dryRun ? 'To create' : 'Created']: formatNumber(created),
    'There already': formatNumber(unchanged),
    Problems: formatNumber(problemsIn(report)),
  };
  return (
    <>
      <Panel title={dryRun ? 'Dry run' : 'Progress'} aside={action}>
        <Stack>
          <SimpleGrid cols={{ base: 2, sm: 4 }}>
            {Object.entries(figures).map(([label, figure]) => (
              <Box key={label} role="group" aria-label={label}>
                <Muted>{label}</Muted>
                <Text fz={20} fw={650}>
                  {figure}
                </Text>
              </Box>
            ))}
          </SimpleGrid>
          {(running || !dryRun) && state !== 'failed' && (
            <ProgressBar label="Import" fraction={progress} done={!running} />
          )}
          <Text size="sm" role="status">
            {outcomeOf(report)}
          </Text>
        </Stack>
      </Panel>
      {!running && report.preview.length > 0 && <Preview report={report} />}
      {!running && problemCount > 0 && <Problems id={report.id} />}
    </>
  );
}

function outcomeOf(report: Import): string {
  const { state, dryRun, created } = report;
  if (state === 'failed') return 'What was created stays. Importing the file again goes on from there.';
  if (state === 'running') return dryRun ? 'Checking the file.' : 'Importing. It goes on if you leave this screen.';
  if (created === 0) return 'The file holds nothing new that can be imported.';
  if (!dryRun) return 'Finished. Everything that was created is live.';
  return problemsIn(report) > 0
    ? 'The problems below do not hold the other lines back.'
    : 'Every line can be imported.';
}

export function Failure({ report: { error, problems, dryRun }, children }: { report: Import; children?: ReactNode }) {
  const line = problems.findLast(({ code }) => code === error?.code)?.line ?? 0;
  return (
    <Paper withBorder p="md">
      <Alert
        color={error?.code.startsWith('ambiguous-') ? 'yellow' : 'red'}
        icon={<IconAlertCircle aria-hidden />}
        title={dryRun ? 'The file cannot be read as it is' : 'The import stopped'}
        className="user-text"
      >
        {line > 0 && `Line ${formatNumber(line)}: `}
        {error?.detail}
      </Alert>
      {children}
    </Paper>
  );
}

const columns: Column<ImportProblem>[] = [
  { title: 'Line', fitContent: true, cell: ({ line }) => (line > 0 ? formatNumber(line) : 'File') },
  {
    title: 'Problem',
    cell: ({ code, detail }) => (
      <>
        <Badge color={isNote(code) ? 'gray' : 'red'} mr={6}>
          {isNote(code) ? 'Note' : 'Left out'}
        </Badge>
        {detail}
      </>
    ),
  },
];

function Problems({ id }: { id: string }) {
  const list = usePaged(['import-problems', id], (cursor) => api.listImportProblems(id, { cursor, limit: 25 }));
  return (
    <Stack component="section" aria-label="Problems by line" gap="xs">
      <Title order={2}>Problems by line</Title>
      <PagedTable list={list} columns={columns} idOf={(_, index) => index} />
    </Stack>
  );
}
