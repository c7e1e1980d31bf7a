import { Route, Routes } from 'react-router';
import { Screen } from '../shared/screen';

export default function PagesRoutes() {
  return (
    <Routes>
      <Route index element={<Screen title="Pages" />} />
    </Routes>
  );
}
