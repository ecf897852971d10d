import { create } from 'zustand';
import { readStored, writeStored } from '../state/storage.ts';
import { whenQuiet } from './quiet.ts';

/** `reload` is there once a newer release is installed. */
export const useUpdate = create<{ readonly reload: (() => void) | undefined }>(() => ({ reload: undefined }));

/** The first plan comes before the copy for offline use. */
const REGISTER_DELAY_MS = 5000;
const RELOADED_KEY = 'planscope.reloadedForIsolation';
const SIGNS_OF_USE = ['pointerdown', 'keydown', 'wheel', 'input', 'paste', 'drop'];

/** Once per tab at most: a browser that will not isolate the page must not reload it for ever. */
function mayReloadForIsolation(): boolean {
  return !readStored(RELOADED_KEY, 'sessionStorage') && writeStored(RELOADED_KEY, {}, 'sessionStorage');
}

async function register(isInUse: () => boolean): Promise<void> {
  const { messageSW, Workbox } = await import('workbox-window');
  const worker = new Workbox('service-worker.js');
  let isReloadWanted = false;
  let hadRelease = navigator.serviceWorker.controller !== null;

  const offer = (waiting: ServiceWorker): void => {
    void whenQuiet().then(() => isInUse() || messageSW(waiting, { type: 'SKIP_WAITING_IF_ALONE' }));
    const reload = (): void => {
      isReloadWanted = true;
      void whenQuiet().then(() => worker.messageSkipWaiting());
    };
    useUpdate.setState({ reload });
  };
  worker.addEventListener('waiting', ({ sw }) => sw && offer(sw));
  worker.addEventListener('controlling', () => {
    if (isReloadWanted || (!isInUse() && (hadRelease || (!crossOriginIsolated && mayReloadForIsolation()))))
      location.reload();
    else if (hadRelease) useUpdate.setState({ reload: () => location.reload() });
    hadRelease = true;
  });
  // Workbox does not see a release that the browser had begun to install before this.
  const early = (await worker.register({ immediate: true }))?.installing;
  if (hadRelease) early?.addEventListener('statechange', () => early.state === 'installed' && offer(early));
}

/** The page reloads by itself, for a new release or for isolation, only while nobody has touched it. */
export function keepAvailableOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  let isInUse = false;
  for (const type of SIGNS_OF_USE)
    addEventListener(type, () => (isInUse = true), { capture: true, once: true, passive: true });
  // Where service workers are refused, as in some private windows, the app works online as it is.
  const start = (): void => void register(() => isInUse).catch(() => {});
  const isUrgent = !crossOriginIsolated || navigator.serviceWorker.controller !== null;
  setTimeout(start, isUrgent ? 0 : REGISTER_DELAY_MS);
}
