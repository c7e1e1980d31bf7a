import { ActionIcon, AppShell, Box, Burger, Group, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { useDisclosure, useMediaQuery } from '@mantine/hooks';
import { IconLogout, IconMoon, IconSun } from '@tabler/icons-react';
import { Suspense, useEffect, useEffectEvent, useRef } from 'react';
import { NavigationType, Outlet, useLocation, useNavigationType } from 'react-router';
import { api } from '../api/client';
import { setSession } from '../api/query-client';
import { SecondaryButton } from '../controls/buttons';
import { runAction } from '../feedback/run-action';
import { Loading } from '../feedback/states';
import { Muted } from '../formatting/text';
import { confirmDiscardEdits } from '../forms/unsaved-warning';
import { MainMenu } from '../navigation/main-menu';
import { useMe } from '../session/session';
import { Brand } from './brand';
import { ErrorBoundary } from './error-boundary';

export function Shell() {
  const [menuOpen, menu] = useDisclosure();
  const wide = useMediaQuery('(min-width: 48em)', true, { getInitialValueInEffect: false });
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const navigationType = useNavigationType();
  const scrollToTop = useEffectEvent(() => {
    // After Back, the browser restores the scroll position itself.
    if (navigationType !== NavigationType.Pop) window.scrollTo(0, 0);
  });
  useEffect(() => scrollToTop(), [pathname]);
  const focusContent = () => {
    menu.close();
    main.current?.focus({ preventScroll: true });
  };
  return (
    <AppShell
      header={{ height: 56 }}
      navbar={{ width: 200, breakpoint: 'sm', collapsed: { mobile: !menuOpen } }}
      padding={{ base: 'sm', sm: 'lg' }}
    >
      <AppShell.Header>
        <a
          className="skip-link"
          href="#content"
          onClick={(event) => {
            event.preventDefault();
            focusContent();
          }}
        >
          Skip to content
        </a>
        <Group h="100%" px="md" gap="sm" wrap="nowrap">
          <Burger
            opened={menuOpen}
            onClick={menu.toggle}
            hiddenFrom="sm"
            size="sm"
            aria-label="Menu"
            aria-expanded={menuOpen}
          />
          <Brand />
          <Account />
        </Group>
      </AppShell.Header>
      <AppShell.Navbar p="xs" aria-label="Main" inert={!wide && !menuOpen}>
        <MainMenu onChoose={focusContent} />
      </AppShell.Navbar>
      <AppShell.Main id="content" ref={main} tabIndex={-1}>
        <Box maw={1280} mx="auto">
          <ErrorBoundary key={pathname.split('/')[1]}>
            <Suspense fallback={<Loading />}>
              <Outlet />
            </Suspense>
          </ErrorBoundary>
        </Box>
      </AppShell.Main>
    </AppShell>
  );
}

function Account() {
  const me = useMe();
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  const signOut = () => runAction(() => api.signOut().then(() => setSession(null)));
  return (
    <Group ml="auto" gap="xs" wrap="nowrap">
      <Muted visibleFrom="sm" truncate maw={280}>
        <bdi>{me.name}</bdi> · {me.role}
      </Muted>
      <ActionIcon
        variant="default"
        size={30}
        aria-label={`Use the ${other} theme`}
        onClick={() => setColorScheme(other)}
      >
        {other === 'dark' ? <IconMoon size={16} /> : <IconSun size={16} />}
      </ActionIcon>
      <SecondaryButton size="xs" leftSection={<IconLogout size={16} />} onClick={() => confirmDiscardEdits(signOut)}>
        Sign out
      </SecondaryButton>
    </Group>
  );
}
