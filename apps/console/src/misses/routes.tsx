import { Route, Routes } from 'react-router';
import { Screen } from '../shared/screen';

export default function MissesRoutes() {
  return (
    <Routes>
      <Route index element={<Screen title="Misses" />} />
    </Routes>
  );
}
