import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';

const schedule = RequestQueue.prototype.scheduleCheckPendingRequests;

/**
 * On each connection, kafkajs 2.2.4 runs a timer every millisecond, even with nothing to send. A request that has to
 * wait schedules its own check, so the timer is not needed while the queue is empty.
 */
export function patchIdleTimer(): void {
  RequestQueue.prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
}
