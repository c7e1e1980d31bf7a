import { readdir } from 'node:fs/promises';
import { registerCounter, registerGauge } from './metrics';

/** Replaces prom-client's default metrics, which wake an idle process a hundred times a second. */
export function registerProcessMetrics(): void {
  registerCounter({ name: 'process_cpu_seconds_total', help: 'User and system CPU time.' }, () => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  });
  registerGauge({ name: 'process_resident_memory_bytes', help: 'Resident memory.' }, () => process.memoryUsage.rss());
  registerGauge(
    { name: 'process_start_time_seconds', help: 'When the newest process started, in Unix time.', aggregator: 'max' },
    () => Math.round(performance.timeOrigin / 1000),
  );
  registerGauge(
    { name: 'process_open_fds', help: 'Open files and sockets.' },
    async () => (await readdir('/dev/fd')).length,
  );
  registerGauge(
    { name: 'nodejs_heap_size_used_bytes', help: 'JavaScript heap in use.' },
    () => process.memoryUsage().heapUsed,
  );
  registerCounter(
    { name: 'nodejs_eventloop_active_seconds_total', help: 'Time for which the event loop was busy.' },
    () => performance.eventLoopUtilization().active / 1000,
  );
}
