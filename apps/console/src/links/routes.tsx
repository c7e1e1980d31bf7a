import { Route, Routes } from 'react-router';
import { Screen } from '../shared/screen';

export default function LinksRoutes() {
  return (
    <Routes>
      <Route index element={<Screen title="Links" />} />
    </Routes>
  );
}
