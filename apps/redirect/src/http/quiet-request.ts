import { IncomingMessage } from 'node:http';

/**
 * Once a request is answered, Node reads it to its end and closes it as it would any stream, which takes five ticks. For
 * a request that has arrived whole, has no body and is not being listened to, that work serves nobody.
 */
export class QuietRequest extends IncomingMessage {
  override resume(): this {
    const isSpent = this.complete && this.readableLength === 0;
    const isWatched = this.listenerCount('end') + this.listenerCount('close') + this.listenerCount('data') > 0;
    return isSpent && !isWatched ? this : super.resume();
  }
}
