import type { Internals } from './internals.ts';

const REL = { relids: 8, rows: 16, paths: 44, partialPaths: 52 };
const PATH = {
  planType: 4,
  parent: 8,
  parameters: 16,
  workers: 24,
  rows: 32,
  disabledNodes: 40,
  startupCost: 48,
  totalCost: 56,
  pathkeys: 64,
};
const JOIN_PATH = { outer: 80, inner: 84, clauses: 96, batches: 100 };
const PROJECTED_PATH = 72;
const CLAUSE = {
  leftRelids: 44,
  selectivity: 80,
  semiSelectivity: 88,
  scanFractions: 116,
  leftBucket: 128,
  rightBucket: 136,
};
const SCAN_FRACTIONS = { left: 16, right: 32 };
const LISTED_PAIRS = 12;
const JOIN_TYPES = new Set(['NESTLOOP', 'HASHJOIN', 'MERGEJOIN']);

export interface ProbedClause {
  /** As an inner join. Negative when the planner never worked it out, as is `innerBucket`. */
  readonly selectivity: number;
  readonly innerBucket: number;
  /** The part of each side that a merge join reads. */
  readonly outerRange: readonly [number, number];
  readonly innerRange: readonly [number, number];
}

export interface ProbedJoinPath {
  readonly planType: string;
  readonly innerPlanType: string;
  readonly outer: readonly number[];
  readonly inner: readonly number[];
  readonly rows: number;
  readonly startupCost: number;
  readonly totalCost: number;
  readonly workers: number;
  readonly isParameterized: boolean;
  readonly isSorted: boolean;
  readonly isDisabled: boolean;
  readonly batches: number;
  readonly clauses: readonly ProbedClause[];
  /** For a join that stops at the first match: the part of the outer rows with one, and how many each has. */
  readonly matchFraction: number;
  readonly matchCount: number;
}

export interface ProbedJoin {
  readonly root: number;
  readonly relids: readonly number[];
  readonly rows: number;
  /** Pairs of an outer and an inner side that were costed. */
  pairCount: number;
  /** The first few of them. */
  readonly pairs: (readonly [outer: number[], inner: number[]])[];
  /** Every path that was among the best at some time. */
  readonly paths: Map<string, ProbedJoinPath>;
  kept: ReadonlySet<ProbedJoinPath>;
}

/**
 * Follows the join search. A printed join relation takes 100 kB or more and there can be thousands, so these
 * structs are read in place. The paths for one pair of sides are read when the planner turns to the next pair.
 */
export class JoinProbe {
  readonly joins = new Map<number, ProbedJoin>();
  /** Pairs costed by the genetic search, which frees them at once. */
  discardedPairs = 0;
  readonly #pg: Internals;
  readonly #context: number;
  #pending: { rel: number; inner: number; clauses: number } | undefined;

  constructor(pg: Internals) {
    this.#pg = pg;
    this.#context = pg.global('CurrentMemoryContext');
  }

  onPair(root: number, rel: number, outer: number, inner: number, extra: number): void {
    const pg = this.#pg;
    this.readPending();
    if (pg.global('CurrentMemoryContext') !== this.#context) return void this.discardedPairs++;
    const join: ProbedJoin = this.joins.get(rel) ?? {
      root,
      relids: this.#relids(rel),
      rows: pg.double(rel + REL.rows),
      pairCount: 0,
      pairs: [],
      paths: new Map(),
      kept: new Set(),
    };
    if (join.pairCount++ < LISTED_PAIRS) join.pairs.push([this.#relids(outer), this.#relids(inner)]);
    this.joins.set(rel, join);
    this.#pending = { rel, inner, clauses: pg.word(extra) };
  }

  readPending(): void {
    const pg = this.#pg;
    if (!this.#pending) return;
    const { rel, inner, clauses } = this.#pending;
    const matches = this.#matches(inner, clauses);
    const join = this.joins.get(rel)!;
    const kept = [REL.paths, REL.partialPaths]
      .flatMap((offset) => pg.list(pg.word(rel + offset)))
      .flatMap((listed) => {
        const path = this.#planType(listed) === 'RESULT' ? pg.word(listed + PROJECTED_PATH) : listed;
        if (!JOIN_TYPES.has(this.#planType(path))) return [];
        // The memory of a discarded path is used again, so its address alone does not identify it.
        const key = `${path} ${pg.double(path + PATH.totalCost)}`;
        if (!join.paths.has(key)) join.paths.set(key, { ...this.#path(path), ...matches });
        return join.paths.get(key)!;
      });
    join.kept = new Set(kept);
    this.#pending = undefined;
  }

  /** The planner keeps these on its stack, but leaves the selectivities that they come from in the clauses. */
  #matches(inner: number, list: number): Pick<ProbedJoinPath, 'matchFraction' | 'matchCount'> {
    const pg = this.#pg;
    const clauses = pg.list(list).filter((clause) => pg.double(clause + CLAUSE.semiSelectivity) >= 0);
    const combined = (offset: number): number =>
      clauses.reduce((all, clause) => all * Math.min(1, Math.abs(pg.double(clause + offset))), 1);
    const matchFraction = combined(CLAUSE.semiSelectivity);
    const pairsPerRow = combined(CLAUSE.selectivity) * pg.double(inner + REL.rows);
    return { matchFraction, matchCount: matchFraction > 0 ? Math.max(1, pairsPerRow / matchFraction) : 1 };
  }

  #relids(rel: number): number[] {
    return this.#pg.members(this.#pg.word(rel + REL.relids));
  }

  #planType(path: number): string {
    return this.#pg.tagName(this.#pg.word(path + PATH.planType));
  }

  #path(path: number): Omit<ProbedJoinPath, 'matchFraction' | 'matchCount'> {
    const pg = this.#pg;
    const planType = this.#planType(path);
    const [outerPath, innerPath] = [pg.word(path + JOIN_PATH.outer), pg.word(path + JOIN_PATH.inner)];
    const outer = this.#relids(pg.word(outerPath + PATH.parent));
    return {
      planType,
      innerPlanType: this.#planType(innerPath),
      outer,
      inner: this.#relids(pg.word(innerPath + PATH.parent)),
      rows: pg.double(path + PATH.rows),
      startupCost: pg.double(path + PATH.startupCost),
      totalCost: pg.double(path + PATH.totalCost),
      workers: pg.word(path + PATH.workers),
      isParameterized: pg.word(path + PATH.parameters) !== 0,
      isSorted: pg.word(path + PATH.pathkeys) !== 0,
      isDisabled: pg.word(path + PATH.disabledNodes) > 0,
      batches: planType === 'HASHJOIN' ? pg.word(path + JOIN_PATH.batches) : 1,
      clauses:
        planType === 'NESTLOOP'
          ? []
          : pg.list(pg.word(path + JOIN_PATH.clauses)).map((clause) => this.#clause(clause, outer)),
    };
  }

  #clause(clause: number, outer: readonly number[]): ProbedClause {
    const pg = this.#pg;
    const isOuterLeft = pg
      .members(pg.word(clause + CLAUSE.leftRelids))
      .every((relid) => outer.includes(relid));
    const [fractions] = pg.list(pg.word(clause + CLAUSE.scanFractions));
    const range = (isLeft: boolean): [number, number] => {
      const at = fractions && fractions + (isLeft ? SCAN_FRACTIONS.left : SCAN_FRACTIONS.right);
      return at ? [pg.double(at), pg.double(at + 8)] : [0, 1];
    };
    return {
      selectivity: pg.double(clause + CLAUSE.selectivity),
      innerBucket: pg.double(clause + (isOuterLeft ? CLAUSE.rightBucket : CLAUSE.leftBucket)),
      outerRange: range(isOuterLeft),
      innerRange: range(!isOuterLeft),
    };
  }
}
