import { Navigate, Route, Routes } from 'react-router';
import { useHasRole } from '../session/session';
import { Account } from './account';
import { ApiKeys } from './api-keys';
import { Domains } from './domains';
import { Health } from './health';
import { People } from './people';
import { Deliveries } from './webhooks/deliveries';
import { Webhooks } from './webhooks/webhooks';

export default function SettingsRoutes() {
  const isAdmin = useHasRole('admin');
  return (
    <Routes>
      <Route path="account" element={<Account />} />
      <Route path="domains" element={<Domains />} />
      {isAdmin && (
        <>
          <Route path="people" element={<People />} />
          <Route path="api-keys" element={<ApiKeys />} />
          <Route path="webhooks" element={<Webhooks />} />
          <Route path="webhooks/:id" element={<Deliveries />} />
          <Route path="health" element={<Health />} />
        </>
      )}
      <Route path="*" element={<Navigate to={isAdmin ? '/settings/domains' : '/settings/account'} replace />} />
    </Routes>
  );
}
