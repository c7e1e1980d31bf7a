import { lazy, Suspense } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { MeContext, useSession } from './session/session';
import { Empty, Failed, Loading } from './shared/states';
import { Screen } from './shared/screen';
import { Shell } from './shell/shell';

const SignIn = lazy(() => import('./session/sign-in'));
const Setup = lazy(() => import('./session/setup'));
const Links = lazy(() => import('./links/routes'));
const Overview = lazy(() => import('./overview/overview'));
const Rules = lazy(() => import('./rules/routes'));
const Pages = lazy(() => import('./pages/routes'));
const Misses = lazy(() => import('./misses/routes'));
const Settings = lazy(() => import('./settings/routes'));

export function App() {
  const session = useSession();
  if (session.data === undefined) {
    return <main>{session.error ? <Failed error={session.error} retry={session.refetch} /> : <Loading />}</main>;
  }
  // Signing in happens at whatever address was asked for, which then shows.
  if (session.data === null) {
    return (
      <Suspense>
        <Routes>
          <Route path="setup" element={<Setup />} />
          <Route path="*" element={<SignIn />} />
        </Routes>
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
      <Empty title="The console has no such screen">Check the address, or choose a screen from the menu.</Empty>
    </Screen>
  );
}
