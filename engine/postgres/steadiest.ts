const MAX_RUNS = 3;
/** Two runs that are this close were both left in peace. */
const AGREEING = 1.2;

export interface Attempt<Result> {
  readonly result: Result;
  readonly ms: number;
  /** It failed, took long, or cannot be undone quickly. */
  readonly isFinal: boolean;
}

/**
 * A quick run can take several times its due: WebAssembly is compiled as it is first needed and again once it is
 * hot, and with few cores the page's own drawing interrupts it. That time falls on whichever node is running. So
 * the run is repeated until two in a row agree, and the fastest counts.
 */
export async function steadiest<Result>(attempt: () => Promise<Attempt<Result>>): Promise<Result> {
  let last = await attempt();
  let best = last;
  for (let runs = 1; runs < MAX_RUNS && !last.isFinal; runs++) {
    const next = await attempt();
    const doAgree = Math.max(next.ms, last.ms) <= AGREEING * Math.min(next.ms, last.ms);
    if (next.ms < best.ms) best = next;
    if (doAgree) break;
    last = next;
  }
  return best.result;
}
