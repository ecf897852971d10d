import { useWorkbench } from '../state/workbench.ts';

/** On a slow line the cores are idle anyway. */
const LONGEST_WAIT_MS = 3000;
/** A link's plan is drawn by then, and the first run's. */
const PAINT_MS = 100;

let calm: Promise<void> | undefined;

/** For work that would slow the first plan down: until that is on screen, or the person starts to do something. */
export function whenCalm(): Promise<void> {
  return (calm ??= new Promise((resolve) => {
    const check = (): void => {
      if (!useWorkbench.getState().isRunning) requestAnimationFrame(() => setTimeout(resolve, PAINT_MS));
    };
    setTimeout(check);
    const stop = useWorkbench.subscribe(check);
    queueMicrotask(() => void calm?.then(stop));
    setTimeout(resolve, LONGEST_WAIT_MS);
    for (const type of ['pointerdown', 'keydown'])
      addEventListener(type, () => resolve(), { capture: true, once: true });
  }));
}
