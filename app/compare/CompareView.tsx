import { ArrowLeftRight, Columns2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import { compare, FIGURE_NAMES, totalsOf, type Comparison } from '../../engine/compare/compare.ts';
import { FIGURE_LABELS, FORMATS, sentenceOf } from '../../engine/compare/wording.ts';
import type { Side } from '../../engine/share/contents.ts';
import type { ViewProps } from '../result/view-props.ts';
import { comparedSides, showComparison, THIS_PLAN, usePlans } from '../state/plans.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { PlanChooser } from './PlanChooser.tsx';
import { SideBySide } from './SideBySide.tsx';

export function ComparisonHead({ comparison }: { readonly comparison: Comparison }) {
  const [before, after] = [totalsOf(comparison.before), totalsOf(comparison.after)];
  return (
    <div className="comparison-head">
      <p role="status">{sentenceOf(comparison)}</p>
      <dl>
        {FIGURE_NAMES.map((name) => {
          const [from, to] = [before[name], after[name]];
          const text = (value: number | undefined): string =>
            value === undefined ? 'not in the plan' : FORMATS[name](value);
          return (
            (from ?? to) !== undefined && (
              <div key={name}>
                <dt className="muted">{name === 'ms' ? 'Execution, one run each' : FIGURE_LABELS[name]}</dt>
                <dd>
                  {text(from)} → {text(to)}
                </dd>
              </div>
            )
          );
        })}
      </dl>
    </div>
  );
}

export function CompareView({ shown }: ViewProps) {
  const sides = comparedSides(usePlans());
  const [alone, setAlone] = useState<Side>({ title: THIS_PLAN, plan: shown.plan });
  const { before, after = alone } = sides ?? {};
  const [from, to] = [before?.plan, after.plan];
  const comparison = useMemo(() => from && compare(from, to), [from, to]);
  return (
    <>
      <div className="toolbar compare-bar">
        <PlanChooser
          label="Before"
          side={before}
          onChoose={(side) => showComparison({ before: side, after })}
        />
        <IconButton
          icon={ArrowLeftRight}
          label="Swap the two"
          disabled={!before}
          onClick={() => before && showComparison({ before: after, after: before })}
        />
        <PlanChooser
          label="After"
          side={after}
          onChoose={(side) => (before ? showComparison({ before, after: side }) : setAlone(side))}
        />
      </div>
      {comparison ? (
        <>
          <ComparisonHead comparison={comparison} />
          <SideBySide comparison={comparison} />
        </>
      ) : (
        <Placeholder icon={Columns2} title="Nothing to compare with yet">
          <p>Choose a plan from the history, paste one, or change the query and run it again.</p>
        </Placeholder>
      )}
    </>
  );
}
