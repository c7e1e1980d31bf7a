import { lazy, Suspense } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { EmptyState, LoadError, Loading } from './feedback/states';
import { Screen } from './layout/screen';
import { MeContext, useSession } from './session/session';
import { Shell } from './shell/shell';

const AuthScreen = lazy(() => import('./session/auth-screen'));
const Links = lazy(() => import('./links/routes'));
const Overview = lazy(() => import('./overview/overview'));
const Rules = lazy(() => import('./rules/routes'));
const Pages = lazy(() => import('./pages/routes'));
const Misses = lazy(() => import('./misses/miss-list'));
const Imports = lazy(() => import('./imports/routes'));
const Export = lazy(() => import('./exports/export'));
const Settings = lazy(() => import('./settings/routes'));

export function App() {
  const session = useSession();
  if (session.data === undefined) {
    return <main>{session.error ? <LoadError error={session.error} retry={session.refetch} /> : <Loading />}</main>;
  }
  if (session.data === null) {
    return (
      <Suspense>
        <AuthScreen />
      </Suspense>
    );
  }
  return (
    <MeContext value={session.data}>
      <Routes>
        <Route element={<Shell />}>
          <Route index element={<Navigate to="/links" replace />} />
          <Route path="setup" element={<Navigate to="/links" replace />} />
          <Route path="links/*" element={<Links />} />
          <Route path="overview" element={<Overview />} />
          <Route path="rules/*" element={<Rules />} />
          <Route path="pages/*" element={<Pages />} />
          <Route path="misses/*" element={<Misses />} />
          <Route path="imports/*" element={<Imports />} />
          <Route path="export" element={<Export />} />
          <Route path="settings/*" element={<Settings />} />
          <Route path="*" element={<NotFound />} />
        </Route>
      </Routes>
    </MeContext>
  );
}

function NotFound() {
  return (
    <Screen title="Not found">
      <EmptyState title="The console has no such screen">
        Check the address, or choose a screen from the menu.
      </EmptyState>
    </Screen>
  );
}
