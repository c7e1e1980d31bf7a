import { Navigate, Route, Routes } from 'react-router';
import { useHasRole } from '../session/session';
import { RewriteTags } from './rewrite-tags';
import { NewRule, StoredRule } from './rule-editor';
import { RuleList } from './rule-list';
import { TestUrl } from './test-url';

export default function RulesRoutes() {
  const canEdit = useHasRole('editor');
  return (
    <Routes>
      <Route index element={<RuleList />} />
      <Route path="test" element={<TestUrl />} />
      <Route path="tags" element={<RewriteTags />} />
      <Route path="new" element={canEdit ? <NewRule /> : <Navigate to="/rules" replace />} />
      <Route path=":id" element={<StoredRule />} />
    </Routes>
  );
}
