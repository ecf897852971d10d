import { addPlugins, cleanupOutdatedCaches, precacheAndRoute, type PrecacheEntry } from 'workbox-precaching';
import { PAGE_HEADERS } from '../../engine/share/headers.ts';

/** The part of a service worker's scope that is used here. Its own types clash with those of the page. */
declare const self: EventTarget & {
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void>; matchAll(query: { includeUncontrolled: boolean }): Promise<unknown[]> };
};
type Extendable = MessageEvent<{ type: string }> & { waitUntil(work: Promise<unknown>): void };

/** Every file of this release, filled in by the build. */
declare const RELEASE_FILES: PrecacheEntry[];

addPlugins([
  {
    // A static host sends none of these.
    handlerWillRespond({ response }) {
      const headers = new Headers(response.headers);
      for (const [name, value] of Object.entries(PAGE_HEADERS)) headers.set(name, value);
      return Promise.resolve(new Response(response.body, { status: response.status, headers }));
    },
  },
]);
// A release is installed whole or not at all, and the files of the last one go once this one has taken over.
precacheAndRoute(RELEASE_FILES, { ignoreURLParametersMatching: [/./] });
cleanupOutdatedCaches();

async function takeOver(request: string): Promise<void> {
  const pages = await self.clients.matchAll({ includeUncontrolled: true });
  if (request === 'SKIP_WAITING' || (request === 'SKIP_WAITING_IF_ALONE' && pages.length <= 1))
    await self.skipWaiting();
}

self.addEventListener('activate', (event) => (event as Extendable).waitUntil(self.clients.claim()));
self.addEventListener('message', (event) =>
  (event as Extendable).waitUntil(takeOver((event as Extendable).data.type)),
);
