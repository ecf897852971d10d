import { useWorkbench } from '../state/workbench.ts';

const QUIET_MS = 1500;
const LONGEST_WAIT_MS = 10_000;
const POLL_MS = 200;

/**
 * Until the page and PostgreSQL's worker have stopped fetching. A request that arrives while one service worker hands
 * over to the next makes Chromium put the handover off, by minutes at worst.
 */
export async function whenQuiet(): Promise<void> {
  const end = performance.now() + LONGEST_WAIT_MS;
  let busyAt = 0;
  while (performance.now() < end) {
    const fetched = performance.getEntriesByType('resource');
    busyAt = Math.max(busyAt, ...fetched.map(({ startTime, duration }) => startTime + duration));
    if (useWorkbench.getState().progress) busyAt = performance.now();
    if (performance.now() - busyAt > QUIET_MS) return;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
