import { Bug } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import { executorParameters, numbersIn } from '../../engine/analysis/internals.ts';
import { PROPERTIES } from '../../engine/plan/properties.ts';
import { inlineText } from '../../engine/plan/value.ts';
import type { ViewProps } from '../result/view-props.ts';
import { useWorkbench } from '../state/workbench.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { TreeGrid, type GridColumn } from '../ui/TreeGrid.tsx';
import './debug.css';
import { ParameterChip } from './ParameterChip.tsx';
import { StatementFields } from './StatementFields.tsx';

const NODE_FIELDS = [
  ['Plan Node ID', 88],
  ['Disabled Nodes', 102],
  ['Parallel Safe', 86],
  ['extParam', 76],
  ['allParam', 76],
] as const;

export function DebugView({ shown }: ViewProps) {
  const { internals, origin } = shown;
  const parameters = useMemo(() => executorParameters(internals), [internals]);
  const [chosen, setChosen] = useState<number>();
  const choose = (number: number): void => setChosen(number === chosen ? undefined : number);

  useEffect(() => {
    useWorkbench.setState({ highlight: origin?.statement });
    return () => useWorkbench.setState({ highlight: undefined });
  }, [origin]);

  if (!internals.root.properties.has('Plan Node ID')) {
    return (
      <Placeholder icon={Bug} title="This plan has no debug fields">
        <p>
          Run the query here, or on PostgreSQL 18 or later run <code>LOAD 'pg_overexplain'</code> and then{' '}
          <code>EXPLAIN (DEBUG)</code>.
        </p>
      </Placeholder>
    );
  }

  const columns = NODE_FIELDS.map(([name, widthPx]): GridColumn => ({
    key: name,
    widthPx,
    header: <span title={PROPERTIES.get(name)?.help}>{name}</span>,
    cell({ properties }) {
      if (!name.endsWith('Param')) return inlineText(properties.get(name) ?? '');
      const numbers = numbersIn(properties.get(name));
      if (numbers.length === 0) return <span className="muted">none</span>;
      return (
        <span className="parameter-set" title={numbers.join(' ')}>
          {numbers.map((number) => (
            <ParameterChip key={number} number={number} chosen={chosen} onChoose={choose} isInGrid />
          ))}
        </span>
      );
    },
  }));
  return (
    <>
      <TreeGrid
        label="Debug fields"
        plan={internals}
        columns={columns}
        lit={parameters.find(({ number }) => number === chosen)?.dependents}
      />
      <div className="debug-fields scroll" role="region" aria-label="Statement fields" tabIndex={0}>
        <h2 className="heading">PlannedStmt</h2>
        <StatementFields shown={shown} parameters={parameters} chosen={chosen} onChoose={choose} />
        <h2 className="heading">The columns above</h2>
        <dl>
          {NODE_FIELDS.map(([name]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd className="muted">{PROPERTIES.get(name)?.help}</dd>
            </div>
          ))}
        </dl>
      </div>
    </>
  );
}
