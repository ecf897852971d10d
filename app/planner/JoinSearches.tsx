import { compactRows, formatCount, plural } from '../../engine/analysis/quantities.ts';
import { figure } from '../../engine/trace/cost/terms.ts';
import type { JoinCandidate, JoinLevel, JoinSet } from '../../engine/trace/join-search.ts';
import type { PlannerTrace } from '../../engine/trace/planner-trace.ts';
import { Disclosure } from '../ui/Disclosure.tsx';
import { PathTable, type PathRow } from './PathTable.tsx';

const SETS_AT_FIRST = 4;

function rowOf(candidate: JoinCandidate): PathRow {
  const { method, outer, inner, isKept, isSorted, isParameterized } = candidate;
  const kind = [
    isSorted && 'sorted',
    isParameterized && 'for each row of another table',
    !isKept && 'beaten later',
  ];
  return {
    ...candidate,
    title: method,
    notes: [`outer ${outer.join(', ')}`, `inner ${inner.join(', ')}`, ...kind],
  };
}

function TableSet({ set: { tables, rows, pairCount, pairs, candidates } }: { readonly set: JoinSet }) {
  const [best] = candidates;
  const isChosen = best !== undefined && best.planNodeId !== null;
  const summary = (
    <>
      <b className="clip">{tables.join(', ')}</b>
      {isChosen && <span className="chip chosen">in the plan</span>}
      <span className="spacer" />
      <span className="muted figures">
        {compactRows(rows)}
        {best && ` · cost ${figure(best.totalCost)}`}
      </span>
    </>
  );
  return (
    <Disclosure summary={summary} startsOpen={isChosen && tables.length <= SETS_AT_FIRST}>
      {() => (
        <>
          <PathTable paths={candidates.map(rowOf)} />
          <p className="muted note">
            Each method was costed for {plural(pairCount, 'pair')} of sides:{' '}
            {pairs.map(({ outer, inner }) => `${outer.join(', ')} with ${inner.join(', ')}`).join('; ')}
            {pairCount > pairs.length ? '; …' : '.'}
          </p>
        </>
      )}
    </Disclosure>
  );
}

const setList = (sets: readonly JoinSet[]) => sets.map((set, index) => <TableSet key={index} set={set} />);

function Level({
  level: { level, sets, omittedSets },
  subquery,
}: {
  readonly level: JoinLevel;
  readonly subquery: string;
}) {
  const others = sets.slice(SETS_AT_FIRST);
  return (
    <section className="trace-card">
      <h2 className="heading">
        {level} tables{subquery && ` in ${subquery}`} · {plural(sets.length + omittedSets, 'set')}
      </h2>
      {setList(sets.slice(0, SETS_AT_FIRST))}
      {others.length > 0 && (
        <Disclosure
          summary={
            <span className="link">
              {omittedSets > 0 ? `The next ${others.length} by cost` : `${others.length} more`}
            </span>
          }
        >
          {() => setList(others)}
        </Disclosure>
      )}
    </section>
  );
}

export function JoinSearches({ trace: { joinSearches, geqoPairs } }: { readonly trace: PlannerTrace }) {
  if (joinSearches.length === 0) return <p className="muted">This statement has no join to search for.</p>;
  return (
    <>
      <p className="muted">
        {geqoPairs > 0
          ? `With this many tables the genetic optimizer (GEQO) tries random orders. It costed ${formatCount(geqoPairs)} pairs of sides and freed each at once, so only its final order can be shown. SET geqo = off shows the full search.`
          : 'The planner finds the best ways to join each two tables, then builds larger sets from smaller ones. A candidate that was never the best at anything is dropped before it can be seen.'}
      </p>
      {joinSearches.flatMap(({ subquery, levels }) =>
        levels.map((level) => <Level key={`${subquery} ${level.level}`} level={level} subquery={subquery} />),
      )}
    </>
  );
}
