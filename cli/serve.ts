import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { PAGE_HEADERS } from '../engine/share/headers.ts';
import { CommandFailure } from './failure.ts';
import { APP_FOLDER } from './locations.ts';

export const HOST = '127.0.0.1';
export const DEFAULT_PORT = 7432;

async function listen(server: Server, port: number): Promise<NodeJS.ErrnoException | undefined> {
  try {
    await once(server.listen(port, HOST), 'listening');
    return undefined;
  } catch (error) {
    return error as NodeJS.ErrnoException;
  }
}

export async function serve({ port }: { port?: number }): Promise<void> {
  const server = createServer(
    sirv(fileURLToPath(APP_FOLDER), {
      etag: true,
      gzip: true,
      setHeaders(response, path) {
        for (const [name, value] of Object.entries(PAGE_HEADERS)) response.setHeader(name, value);
        // Every name under assets/ holds a hash of the content.
        response.setHeader(
          'Cache-Control',
          path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
        );
      },
    }),
  );
  let error = await listen(server, port ?? DEFAULT_PORT);
  if (error?.code === 'EADDRINUSE' && port === undefined) error = await listen(server, 0);
  if (error) {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
    throw new CommandFailure(
      `Cannot listen on port ${port ?? DEFAULT_PORT}: ${cause}. Choose another with --port.`,
    );
  }
  console.log(`http://${HOST}:${(server.address() as AddressInfo).port}/`);
  console.error('Planscope is running. Open the address above; Ctrl+C stops it.');
}
