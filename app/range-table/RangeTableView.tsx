import { useVirtualizer } from '@tanstack/react-virtual';
import { ListOrdered } from 'lucide-react';
import { useEffect, useMemo, useRef } from 'react';
import { rangeTable, whyUnused, type RangeTableEntry } from '../../engine/analysis/internals.ts';
import { nodeTitle } from '../../engine/plan/naming.ts';
import { PROPERTIES } from '../../engine/plan/properties.ts';
import { getText } from '../../engine/plan/value.ts';
import { PropertyList } from '../inspector/PropertyList.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { showRangeTableEntry, usePlans } from '../state/plans.ts';
import { NodeLinks } from '../ui/NodeLinks.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import './range-table.css';

function EntryList({
  name,
  entries,
}: {
  readonly name: string;
  readonly entries: readonly RangeTableEntry[];
}) {
  return (
    <div className="chips" role="group" aria-label={name}>
      <b>{name}</b>
      {entries.length === 0 && 'none'}
      {entries.map(({ rti, name: entryName }) => (
        <button
          key={rti}
          type="button"
          className="chip"
          title={entryName}
          onClick={() => showRangeTableEntry(rti)}
        >
          {rti}
        </button>
      ))}
      <span className="muted">{PROPERTIES.get(name)?.help}</span>
    </div>
  );
}

function Entry({ entry, isCurrent }: { readonly entry: RangeTableEntry; readonly isCurrent: boolean }) {
  const { rti, name, fields, citations } = entry;
  return (
    <article
      className="rte"
      aria-label={`RTI ${rti}`}
      aria-current={isCurrent}
      data-unused={citations.length === 0 || undefined}
    >
      <header className="chips">
        <span className="rti">{rti}</span>
        <h2 className="clip">{name}</h2>
        <span className="chip">{getText(fields, 'Kind')}</span>
        {entry.isUnprunable && <span className="chip">unprunable</span>}
        {entry.isResult && <span className="chip">result</span>}
        {citations.length === 0 && <span className="chip notable">used by no node</span>}
      </header>
      {citations.length === 0 && <p className="muted">{whyUnused(entry)}</p>}
      <NodeLinks
        links={citations.map(({ node, property }) => ({ node, label: `${property} of ${nodeTitle(node)}` }))}
      />
      <PropertyList entries={[...fields].filter(([field]) => field !== 'RTI' && field !== 'Kind')} />
    </article>
  );
}

export function RangeTableView({ shown: { internals } }: ViewProps) {
  const entries = useMemo(() => rangeTable(internals), [internals]);
  const selectedId = usePlans((state) => state.selectedId);
  const wantedRti = usePlans((state) => state.wantedRti);
  const isCurrent = ({ rti, citations }: RangeTableEntry): boolean =>
    wantedRti === undefined ? citations.some(({ node }) => node.id === selectedId) : rti === wantedRti;

  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: entries.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => 210,
    overscan: 20,
    paddingEnd: 10,
  });
  const currentIndex = entries.findIndex(isCurrent);
  useEffect(() => {
    if (currentIndex >= 0) list.scrollToIndex(currentIndex);
  }, [list, currentIndex]);

  if (entries.length === 0) {
    return (
      <Placeholder icon={ListOrdered} title="This plan has no range table">
        <p>
          Run the query here, or on PostgreSQL 18 or later run <code>LOAD 'pg_overexplain'</code> and then{' '}
          <code>EXPLAIN (RANGE_TABLE)</code>.
        </p>
      </Placeholder>
    );
  }
  const items = list.getVirtualItems();
  return (
    <>
      <div className="rte-lists scroll">
        <EntryList name="Unprunable RTIs" entries={entries.filter((entry) => entry.isUnprunable)} />
        <EntryList name="Result RTIs" entries={entries.filter((entry) => entry.isResult)} />
      </div>
      <div
        ref={scroller}
        className="fill scroll rte-list"
        role="region"
        aria-label="Range table entries"
        tabIndex={0}
      >
        <div style={{ height: list.getTotalSize(), paddingTop: items[0]?.start }}>
          {items.map(({ index }) => (
            <div key={index} ref={list.measureElement} data-index={index} className="rte-slot">
              <Entry entry={entries[index]!} isCurrent={isCurrent(entries[index]!)} />
            </div>
          ))}
        </div>
      </div>
    </>
  );
}
