import { useMemo } from 'react';
import { analyze } from '../../engine/analysis/analysis.ts';
import { metricOf } from '../../engine/analysis/metrics.ts';
import { usePlans } from '../state/plans.ts';
import type { ViewProps } from './view-props.ts';

/** The plan on screen with what is derived from it. */
export function useShown(): ViewProps | undefined {
  const shown = usePlans((state) => state.plans[state.index]);
  const metricName = usePlans((state) => state.metric);
  return useMemo(() => {
    if (!shown) return undefined;
    const analysis = analyze(shown.plan);
    return { shown, analysis, metric: metricName && metricOf(analysis, metricName) };
  }, [shown, metricName]);
}

const keys = new WeakMap<object, number>();
let nextKey = 0;

/** A React key by identity, so that what a view remembers of one plan is not applied to the next. */
export function keyOf(object: object): number {
  const key = keys.get(object) ?? nextKey++;
  keys.set(object, key);
  return key;
}
