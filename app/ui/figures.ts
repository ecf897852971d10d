import { formatMs } from '../../engine/analysis/quantities.ts';
import type { NodeTime } from '../../engine/analysis/timing.ts';

/** Rounding matters when it could move a time by a tenth, and by more than its last printed digits. */
export function isRough({ selfMs, uncertaintyMs }: NodeTime): boolean {
  return uncertaintyMs >= 0.05 && uncertaintyMs >= selfMs / 10;
}

export function selfTimeText(time: NodeTime): string {
  return (isRough(time) ? '≈' : '') + formatMs(time.selfMs);
}
