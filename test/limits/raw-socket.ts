import { connect } from 'node:net';

/** Sends bytes to a port on loopback, and returns all that comes back until the server closes the connection. */
export function sendRaw(port: number, bytes: string): Promise<string> {
  return new Promise((resolve, reject) => {
    let received = '';
    const socket = connect(port, '127.0.0.1').setEncoding('latin1');
    socket.setTimeout(30_000, () => {
      reject(new Error(`The connection stayed open after: ${received.slice(0, 200)}`));
      socket.destroy();
    });
    // A server that refuses a request may reset the connection.
    socket.on('error', () => undefined).on('data', (chunk: string) => (received += chunk));
    socket.on('close', () => resolve(received)).write(bytes, 'latin1');
  });
}
