import { compactRows, formatCompact, plural } from '../../engine/analysis/quantities.ts';
import { figure } from '../../engine/trace/cost/terms.ts';
import type { PlannerTrace } from '../../engine/trace/planner-trace.ts';
import type { TablePath, TablePaths } from '../../engine/trace/table-paths.ts';
import { Disclosure } from '../ui/Disclosure.tsx';
import { PathTable, type PathRow } from './PathTable.tsx';

const OPEN_AT_FIRST = 12;

function rowOf(path: TablePath): PathRow {
  const { method, isBackward, indexes, indexClauses, selectivity, order, parameterizedBy } = path;
  return {
    ...path,
    title: `${method}${isBackward ? ' Backward' : ''}${indexes.length > 0 ? ` using ${indexes.join(', ')}` : ''}`,
    notes: [
      parameterizedBy.length > 0 && `for each row of ${parameterizedBy.join(', ')}`,
      indexClauses.join(' '),
      selectivity !== null && `selectivity ${figure(selectivity)}`,
      order.length > 0 && `sorted by ${order.join(', ')}`,
    ],
  };
}

function Table({
  table: { alias, table, subquery, rows, tuples, pages, conditions, paths },
  startsOpen,
}: {
  readonly table: TablePaths;
  readonly startsOpen: boolean;
}) {
  const summary = (
    <>
      <b>{table === null || table === alias ? alias : `${table} ${alias}`}</b>
      <span className="muted">
        {subquery && `in ${subquery} · `}
        {formatCompact(rows)} of {compactRows(Math.max(rows, tuples))}
        {pages > 0 && ` · ${plural(pages, 'page')}`}
      </span>
    </>
  );
  return (
    <section className="trace-card">
      <Disclosure summary={summary} startsOpen={startsOpen}>
        {() => (
          <>
            {conditions.map(({ sql, selectivity }, index) => (
              <p key={index} className="note">
                <code>{sql}</code>{' '}
                {selectivity !== null && <span className="muted">selectivity {figure(selectivity)}</span>}
              </p>
            ))}
            <PathTable paths={paths.map(rowOf)} />
          </>
        )}
      </Disclosure>
    </section>
  );
}

export function TablePathLists({ trace: { tables, omittedTables } }: { readonly trace: PlannerTrace }) {
  return (
    <>
      <p className="muted">
        The planner keeps a path only if it is best at something: total cost, first row, order, or a lookup
        for a join. “Why not?” on a node shows the others.
        {omittedTables > 0 && ` ${plural(omittedTables, 'further table')} did not fit in the trace.`}
      </p>
      {tables.map((table, index) => (
        <Table key={index} table={table} startsOpen={index < OPEN_AT_FIRST} />
      ))}
    </>
  );
}
