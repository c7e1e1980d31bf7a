import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './shell/console.css';
import { MantineProvider } from '@mantine/core';
import { ModalsProvider } from '@mantine/modals';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { queryClient } from './api/query-client';
import { App } from './app';
import { ErrorBoundary } from './shell/error-boundary';
import { readableColors, theme } from './shell/theme';

const root = (
  <ModalsProvider>
    {/* Notifications stay below dialogs, so that they never cover their buttons. */}
    <Notifications limit={3} zIndex={150} />
    <ErrorBoundary>
      <App />
    </ErrorBoundary>
  </ModalsProvider>
);

// Only a data router lets an editor block a navigation.
const router = createBrowserRouter([{ path: '*', element: root }]);

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <MantineProvider theme={theme} cssVariablesResolver={readableColors} defaultColorScheme="auto">
      <QueryClientProvider client={queryClient}>
        <RouterProvider router={router} />
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>,
);
