import { Button } from '@mantine/core';
import { Link, Navigate, Route, Routes, useParams } from 'react-router';
import { SecondaryButton } from '../controls/buttons';
import { QueryResult } from '../feedback/states';
import { formatDateTime } from '../formatting/format';
import { Screen } from '../layout/screen';
import { useHasRole } from '../session/session';
import { useImport } from './import';
import { NewImport } from './new-import';
import { Failure, Report } from './report';

export default function ImportsRoutes() {
  if (!useHasRole('author')) return <Navigate to="/links" replace />;
  return (
    <Routes>
      <Route index element={<NewImport />} />
      <Route path=":id" element={<StoredImport />} />
    </Routes>
  );
}

function StoredImport() {
  const query = useImport(useParams().id ?? '');
  const { data } = query;
  const description = data && `Started by ${data.author}, ${formatDateTime(data.createdAt)}`;
  const back = (
    <SecondaryButton component={Link} to="/imports">
      Import another file
    </SecondaryButton>
  );
  const firstCreated = data?.dryRun === false && data.state === 'done' ? data.preview[0] : undefined;
  const resultsLink = firstCreated && (
    <Button
      component={Link}
      to={`/${firstCreated.kind}s?${new URLSearchParams({ domain: firstCreated.domain }).toString()}`}
    >
      See the {firstCreated.kind}s
    </Button>
  );
  return (
    <Screen title="Import" description={description} actions={back}>
      <QueryResult query={query}>
        {(report) => (
          <>
            {report.error && <Failure report={report} />}
            {(!report.error || (report.created > 0 && !report.dryRun)) && (
              <Report report={report} action={resultsLink} />
            )}
          </>
        )}
      </QueryResult>
    </Screen>
  );
}
