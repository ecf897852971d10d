import type { Internals } from './internals.ts';
import { guardHooks } from './statistics-only-guard.ts';
import { sizeHooks } from './statistics-only-sizes.ts';

/**
 * Plans tables that have statistics and no rows at their stated size, and refuses to run anything on them.
 * Their files stay empty, so there is nothing that could be damaged.
 */
export class StatisticsOnly {
  /** The names of those that were planned since this was last cleared. */
  readonly planned = new Set<string>();
  readonly #install: () => void;

  constructor(pg: Internals) {
    this.#install = pg.lastingHooks({ ...guardHooks(pg), ...sizeHooks(pg, this.planned) });
  }

  /** A database without such tables does not pay for the hooks. Going back to a checkpoint may take them out again. */
  enable(): void {
    this.#install();
  }
}
