import { Route, Routes } from 'react-router';
import { Screen } from '../shared/screen';

export default function RulesRoutes() {
  return (
    <Routes>
      <Route index element={<Screen title="Rules" />} />
    </Routes>
  );
}
