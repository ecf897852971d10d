import type { ProbedJoin, ProbedJoinPath } from '../postgres/wasm/join-probe.ts';
import type { Evidence } from './evidence.ts';
import { aliasOf, idOf } from './planned.ts';
import { methodName } from './struct-names.ts';

type PathFigures = Pick<
  ProbedJoinPath,
  'rows' | 'startupCost' | 'totalCost' | 'workers' | 'isParameterized' | 'isSorted' | 'isDisabled'
>;

export interface JoinCandidate extends PathFigures {
  readonly method: string;
  readonly outer: readonly string[];
  readonly inner: readonly string[];
  /** False when it led for a while and was then beaten. */
  readonly isKept: boolean;
  /** The node that it became, if it won. */
  readonly planNodeId: number | null;
}

export interface JoinSet {
  readonly tables: readonly string[];
  readonly rows: number;
  /** Pairs of an outer and an inner side that were costed. */
  readonly pairCount: number;
  /** The first 12 of them. */
  readonly pairs: readonly { readonly outer: readonly string[]; readonly inner: readonly string[] }[];
  /** The winner first, then by cost. */
  readonly candidates: readonly JoinCandidate[];
}

export interface JoinLevel {
  /** How many tables each of its sets has. */
  readonly level: number;
  /** Those in the plan first, then by cost. */
  readonly sets: readonly JoinSet[];
  readonly omittedSets: number;
}

export interface JoinSearch {
  readonly subquery: string;
  readonly levels: readonly JoinLevel[];
}

const MAX_SETS = 100;
const MAX_CANDIDATES = 20;
const INNER_NOTES: Readonly<Record<string, string>> = {
  MATERIAL: ' with Materialize',
  MEMOIZE: ' with Memoize',
};

function byRank(a: JoinCandidate | undefined, b: JoinCandidate | undefined): number {
  // A partial or parameterized path does only a part of the work, so its cost does not compare.
  const rank = (candidate: JoinCandidate | undefined): number =>
    !candidate
      ? 3
      : candidate.planNodeId !== null
        ? 0
        : candidate.workers > 0 || candidate.isParameterized || candidate.isDisabled
          ? 2
          : 1;
  return rank(a) - rank(b) || (a?.totalCost ?? 0) - (b?.totalCost ?? 0);
}

export function joinSearches({ planning, catalog, joins }: Evidence): JoinSearch[] {
  const winners = new Map<ProbedJoinPath, number>([...joins].map(([plan, path]) => [path, idOf(plan)]));
  return [...new Set(planning.joins.map(({ root }) => root))].map((root) => {
    const names = new Map(
      planning.relations
        .filter((relation) => relation.root === root)
        .map(({ index, entry, rel }) => {
          const isPartition = rel.numbers('top_parent_relids').length > 0;
          return [index, (isPartition && catalog.relation[entry.text('relid')]?.name) || aliasOf(entry)];
        }),
    );
    const named = (relids: readonly number[]): string[] => relids.flatMap((relid) => names.get(relid) ?? []);
    const setOf = ({ relids, rows, pairCount, pairs, paths, kept }: ProbedJoin): JoinSet => {
      const candidates = [...paths.values()].map((path): JoinCandidate => {
        const { startupCost, totalCost, workers, isParameterized, isSorted, isDisabled } = path;
        const method =
          methodName(path.planType) +
          ((path.planType === 'NESTLOOP' && INNER_NOTES[path.innerPlanType]) || '');
        return {
          method,
          outer: named(path.outer),
          inner: named(path.inner),
          rows: path.rows,
          startupCost,
          totalCost,
          workers,
          isParameterized,
          isSorted,
          isDisabled,
          isKept: kept.has(path),
          planNodeId: winners.get(path) ?? null,
        };
      });
      return {
        tables: named(relids),
        rows,
        pairCount,
        pairs: pairs.map(([outer, inner]) => ({ outer: named(outer), inner: named(inner) })),
        candidates: candidates.toSorted(byRank).slice(0, MAX_CANDIDATES),
      };
    };
    const sets = planning.joins
      .filter((join) => join.root === root)
      .map(setOf)
      .toSorted((a, b) => byRank(a.candidates[0], b.candidates[0]));
    const levels = [...new Set(sets.map(({ tables }) => tables.length))]
      .toSorted((a, b) => a - b)
      .map((level) => {
        const own = sets.filter(({ tables }) => tables.length === level);
        return { level, sets: own.slice(0, MAX_SETS), omittedSets: Math.max(0, own.length - MAX_SETS) };
      });
    return { subquery: planning.planNames.get(root) ?? '', levels };
  });
}
