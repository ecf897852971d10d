import { useStore } from 'zustand';
import { createStore, type StoreApi } from 'zustand/vanilla';
import { asRunError } from '../../engine/postgres/errors.ts';
import type { Outcome } from '../runner/protocol.ts';
import type { Ask, Question } from '../state/plans.ts';

export interface Step<Value> {
  readonly label: string;
  readonly question: Question<Value>;
}

export interface Series<Value> {
  readonly title: string;
  /** How many there will be, unless it is cancelled. */
  readonly length: number;
  readonly answers: readonly (Outcome<Value> & { readonly label: string })[];
  readonly isRunning: boolean;
}

const stores = new WeakMap<Ask, Map<string, StoreApi<Series<unknown>>>>();

function storeFor<Value>(ask: Ask, topic: string): StoreApi<Series<Value>> {
  const known = stores.get(ask) ?? new Map<string, StoreApi<Series<unknown>>>();
  const store =
    known.get(topic) ??
    createStore<Series<unknown>>(() => ({ title: '', length: 0, answers: [], isRunning: false }));
  stores.set(ask, known.set(topic, store));
  return store as StoreApi<Series<Value>>;
}

/** Questions that are put one after another, so that each answer shows as it comes. They outlast a change of view. */
export function useSeries<Value>(
  ask: Ask,
  topic: string,
): [Series<Value>, (steps: readonly Step<Value>[], title?: string) => void] {
  const store = storeFor<Value>(ask, topic);
  const run = async (steps: readonly Step<Value>[], title = ''): Promise<void> => {
    store.setState({ title, length: steps.length, answers: [], isRunning: true });
    for (const { label, question } of steps) {
      const outcome = await ask(question).then(
        (value): Outcome<Value> => ({ value }),
        (thrown: unknown) => ({ error: asRunError(thrown) }),
      );
      if ('error' in outcome && outcome.error.kind === 'cancelled') break;
      store.setState(({ answers }) => ({ answers: [...answers, { ...outcome, label }] }));
    }
    store.setState({ isRunning: false });
  };
  return [useStore(store), (steps, title) => void run(steps, title)];
}
