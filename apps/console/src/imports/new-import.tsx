import { Box, Button, Group, Paper, SimpleGrid, Stack, Title } from '@mantine/core';
import type { Import } from '@waypost/client';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { useNavigate } from 'react-router';
import { fieldError, fieldErrorsOf } from '../api/errors';
import { SecondaryButton } from '../controls/buttons';
import { DomainSelect } from '../controls/domain-select';
import { ProblemAlert } from '../feedback/problem-alert';
import { ProgressBar } from '../feedback/progress-bar';
import { QueryResult } from '../feedback/states';
import { formatCount, formatNumber } from '../formatting/format';
import { Muted } from '../formatting/text';
import { Disclosure } from '../layout/disclosure';
import { Screen } from '../layout/screen';
import { DropZone, FilePicker, useDroppedFile } from './file-picker';
import { type Options, useImport } from './import';
import { OptionField, optionFor, type OptionName, optionNames } from './option-field';
import { RecentImports } from './recent-imports';
import { Failure, Report } from './report';
import { useUpload } from './upload';

const description = 'You see a dry run first, and nothing is stored until you confirm. No existing key is overwritten.';

export function NewImport() {
  const navigate = useNavigate();
  const { upload, progress, cancel } = useUpload();
  const [options, setOptions] = useState<Options>({});
  const [expanded, setExpanded] = useState(false);
  const choose = (file: File) => {
    // Options that suited one file could silently misread another, so only the domain carries over.
    const kept = file.name === upload.variables?.file.name ? options : { domain: options.domain };
    setOptions(kept);
    upload.mutate({ file, options: kept, dryRun: true });
  };
  const hovering = useDroppedFile(choose);
  if (upload.isIdle) {
    return (
      <Screen title="Import" description={description}>
        <DropZone onChoose={choose} hovering={hovering} />
        <RecentImports />
      </Screen>
    );
  }

  const { file, options: checked } = upload.variables;
  const stale = (['domain', ...optionNames] as const).some((name) => options[name] !== checked[name]);
  const check = (event: SyntheticEvent) => {
    event.preventDefault();
    upload.mutate({ file, options, dryRun: true });
  };
  const confirm = () =>
    upload.mutate({ file, options, dryRun: false }, { onSuccess: ({ id }) => void navigate(`/imports/${id}`) });
  const cancelUpload = () => {
    cancel();
    upload.reset();
  };
  const field = (name: OptionName) => (
    <OptionField
      key={name}
      name={name}
      options={options}
      onChange={setOptions}
      error={fieldError(upload.error, name)}
    />
  );
  if (!expanded && fieldErrorsOf(upload.error).some((invalid) => invalid.field in options)) setExpanded(true);
  const checkAgain = (
    <Button type="submit" form="import-options">
      Check again
    </Button>
  );
  const nextStep = ({ created, preview }: Import) =>
    stale
      ? checkAgain
      : created > 0 && <Button onClick={confirm}>Import {formatCount(created, preview[0]?.kind ?? 'link')}</Button>;
  return (
    <Screen title="Import" description={description}>
      <Paper withBorder p="md" component="form" id="import-options" onSubmit={check}>
        <Stack gap="xs">
          <Group align="flex-end">
            <Box flex="1 1 14rem" miw={0}>
              <Title order={2} className="user-text">
                {file.name}
              </Title>
              <Muted>{formatNumber(Math.ceil(file.size / 1000))} kB</Muted>
            </Box>
            <DomainSelect
              blank="Domains as in the file"
              maw="100%"
              value={options.domain}
              onChange={(host) => setOptions({ ...options, domain: host || undefined })}
            />
            <Group gap="xs">
              <FilePicker another onChoose={choose} />
              <SecondaryButton onClick={cancelUpload}>Cancel</SecondaryButton>
            </Group>
          </Group>
          <Disclosure label="How the file is read" open={expanded} onChange={setExpanded}>
            <SimpleGrid cols={{ base: 1, sm: 3 }} mt="xs">
              {optionNames.map(field)}
            </SimpleGrid>
          </Disclosure>
          {upload.isPending && <ProgressBar label="Upload" fraction={progress} caption="Sending the file" />}
          <ProblemAlert error={upload.error} except={optionNames} />
          {upload.isError && <Group>{checkAgain}</Group>}
        </Stack>
      </Paper>
      {upload.data?.dryRun && (
        <DryRun id={upload.data.id} nextStep={nextStep}>
          {(option) => (
            <Group component="form" align="flex-end" gap="xs" mt="sm" onSubmit={check}>
              {option && <Box flex="0 1 20rem">{field(option)}</Box>}
              <Button type="submit">Check again</Button>
            </Group>
          )}
        </DryRun>
      )}
    </Screen>
  );
}

interface DryRunProps {
  id: string;
  nextStep: (report: Import) => ReactNode;
  /** Renders the form that corrects a failed dry run. */
  children: (option: OptionName | undefined) => ReactNode;
}

function DryRun({ id, nextStep, children }: DryRunProps) {
  return (
    <QueryResult query={useImport(id)}>
      {(report) =>
        report.error ? (
          <Failure report={report}>{children(optionFor(report.error))}</Failure>
        ) : (
          <Report report={report} action={report.state === 'done' && nextStep(report)} />
        )
      }
    </QueryResult>
  );
}
