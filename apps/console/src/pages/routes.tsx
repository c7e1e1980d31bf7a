import { Navigate, Route, Routes } from 'react-router';
import { useHasRole } from '../session/session';
import { LayoutEditor } from './layout-editor';
import { NewPage, StoredPage } from './page-editor';
import { PageList } from './page-list';

export default function PagesRoutes() {
  const canEdit = useHasRole('editor');
  return (
    <Routes>
      <Route index element={<PageList />} />
      <Route path="layout" element={<LayoutEditor />} />
      <Route path="new" element={canEdit ? <NewPage /> : <Navigate to="/pages" replace />} />
      <Route path=":id" element={<StoredPage />} />
    </Routes>
  );
}
