import { Database, Dices, ListTree, Upload } from 'lucide-react';
import { formatBytes, plural } from '../../engine/analysis/quantities.ts';
import type { Table } from '../../engine/postgres/schema.ts';
import { showImport } from '../databases/opening.ts';
import { useWorkbench } from '../state/workbench.ts';
import { Disclosure } from '../ui/Disclosure.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { ColumnStatistics } from './ColumnStatistics.tsx';
import { RowCount } from './RowCount.tsx';
import './schema.css';

function size({ kind, estimatedRows, bytes, isEmpty }: Table): string {
  if (kind === 'view' || kind === 'foreign table') return kind;
  if (isEmpty) return 'no rows';
  return `${estimatedRows === null ? 'not analyzed' : plural(estimatedRows, 'row')} · ${formatBytes(bytes)}`;
}

function TableEntry({ table, all }: { readonly table: Table; readonly all: readonly Table[] }) {
  const summary = (
    <>
      <b className="clip">{table.sqlName}</b>
      {table.isStatisticsOnly && !table.partitionOf && <span className="chip notable">statistics only</span>}
      <span className="muted">{size(table)}</span>
    </>
  );
  const content = () => (
    <>
      {table.isStatisticsOnly && <RowCount key={table.estimatedRows} table={table} />}
      {table.partitioning && (
        <p className="mono muted">
          {table.partitionOf ? '' : 'PARTITION '}
          {table.partitioning}
        </p>
      )}
      {table.columns.map((column) => (
        <Disclosure
          className="schema-content"
          key={column.name}
          summary={
            <>
              <code className="clip">{column.sqlName}</code>
              <span className="muted">
                {column.type}
                {column.notNull && ', not null'}
              </span>
            </>
          }
        >
          {() => <ColumnStatistics statistics={column.statistics} rows={table.estimatedRows} />}
        </Disclosure>
      ))}
      {table.indexes.map((index) => (
        <div key={index.name} className="schema-index">
          <ListTree className="muted" />
          <code className="clip">{index.name}</code>
          <span className="muted" title={index.isEstimated ? 'Worked out from the statistics' : undefined}>
            {index.isEstimated && '≈ '}
            {formatBytes(index.bytes)}
          </span>
          <code className="muted">
            {index.definition.startsWith('CREATE UNIQUE') && 'unique '}
            {index.definition.slice(index.definition.indexOf(' USING ') + ' USING '.length)}
          </code>
        </div>
      ))}
      {all
        .filter((other) => other.partitionOf === table.sqlName)
        .map((partition) => (
          <TableEntry key={partition.sqlName} table={partition} all={all} />
        ))}
    </>
  );
  return (
    <Disclosure className="schema-content" summary={summary}>
      {content}
    </Disclosure>
  );
}

export function SchemaBrowser() {
  const schema = useWorkbench((state) => state.schema);
  const isLoading = useWorkbench(
    (state) => !state.schema && (state.progress !== undefined || state.isRunning),
  );
  const isStale = useWorkbench((state) => state.progress !== undefined);
  if (isLoading) return <Placeholder title="Reading the schema…" />;
  if (!schema?.length) {
    return (
      <Placeholder icon={Database} title={schema ? 'No tables yet' : 'The database is not open'}>
        <p>
          {schema
            ? 'Import your own, create them in the Setup tab, or choose the shop database.'
            : 'Press Run to open it.'}
        </p>
        {schema && (
          <button type="button" className="button outlined" onClick={() => void showImport({})}>
            <Upload />
            Import…
          </button>
        )}
      </Placeholder>
    );
  }
  const emptyCount = schema.filter(({ isEmpty, partitionOf }) => isEmpty && !partitionOf).length;
  return (
    <div className="schema" aria-busy={isStale}>
      {emptyCount > 0 && (
        <p className="schema-offer">
          <span className="muted">{plural(emptyCount, 'table')} without rows</span>
          <button
            type="button"
            className="button outlined"
            onClick={() => void showImport({ mode: 'testData' })}
          >
            <Dices />
            Fill with test data…
          </button>
        </p>
      )}
      {schema
        .filter((table) => !table.partitionOf)
        .map((table) => (
          <TableEntry key={table.sqlName} table={table} all={schema} />
        ))}
    </div>
  );
}
