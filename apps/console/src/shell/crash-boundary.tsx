import { Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { Empty } from '../shared/states';

/** Mostly met after an upgrade, when an open tab asks for a file of the version before. */
export class CrashBoundary extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError() {
    return { crashed: true };
  }

  override render() {
    if (!this.state.crashed) return this.props.children;
    return (
      <Empty title="This screen could not be shown" action={<Button onClick={() => location.reload()}>Reload</Button>}>
        Waypost may have been upgraded, or the connection lost.
      </Empty>
    );
  }
}
