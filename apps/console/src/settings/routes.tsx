import { Route, Routes } from 'react-router';
import { Screen } from '../shared/screen';

export default function SettingsRoutes() {
  return (
    <Routes>
      <Route index element={<Screen title="Settings" />} />
    </Routes>
  );
}
