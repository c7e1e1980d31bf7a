import { IconCircleCheck, IconLink, IconTrash } from '@tabler/icons-react';
import { lazy } from 'react';
import { Link, Route, Routes } from 'react-router';
import { useDomains } from '../api/domains';
import { SecondaryButton } from '../controls/buttons';
import { EmptyState } from '../feedback/states';
import { Screen } from '../layout/screen';
import { useHasRole } from '../session/session';
import { CreateLink } from './form/create-link';
import { LinkList } from './list/link-list';

const LinkPage = lazy(() => import('./page/link-page'));

export default function LinksRoutes() {
  return (
    <Routes>
      <Route index element={<Links />} />
      <Route path="broken" element={<Broken />} />
      <Route path="trash" element={<Trash />} />
      <Route path=":id" element={<LinkPage />} />
    </Routes>
  );
}

function Links() {
  const canCreate = useHasRole('author');
  const hint = canCreate ? 'Paste a URL above and press Enter.' : 'They will show here once somebody creates them.';
  const importButton = canCreate && (
    <SecondaryButton component={Link} to="/imports">
      Bring links from another tool
    </SecondaryButton>
  );
  return (
    <Screen title="Links">
      {canCreate && <CreateLink />}
      <LinkList
        empty={
          <EmptyState title="No links yet" icon={IconLink} action={importButton}>
            {hint}
          </EmptyState>
        }
      />
    </Screen>
  );
}

function Broken() {
  const checksOff = useDomains().data?.every(({ checkLinks }) => !checkLinks);
  const empty = (
    <EmptyState
      title={checksOff ? 'Link checks are off' : 'No broken link is known'}
      icon={checksOff ? IconLink : IconCircleCheck}
    >
      Destinations are checked on the domains that have link checks turned on in the settings.
    </EmptyState>
  );
  return (
    <Screen title="Broken links" description="Active links with a destination that failed its checks.">
      <LinkList fixedFilter={{ broken: true }} empty={empty} />
    </Screen>
  );
}

function Trash() {
  return (
    <Screen title="Trash" description="These links answer 410 and keep their keys until they are restored or purged.">
      <LinkList fixedFilter={{ state: 'trashed' }} empty={<EmptyState title="The trash is empty" icon={IconTrash} />} />
    </Screen>
  );
}
