import { parseNodeText, type PgNode } from '../../trace/node-text.ts';
import type { Internals } from './internals.ts';
import { JoinProbe, type ProbedJoin } from './join-probe.ts';

const ROOT_PLAN_NAME = 20;
/** With thousands of partitions, the rest are left out. */
const MAX_PRINTED_CHARACTERS = 30_000_000;

export interface ProbedRelation {
  /** Its PlannerInfo: one for the statement, and one for each subquery that is planned on its own. */
  readonly root: number;
  /** Its place in that subquery's range table. */
  readonly index: number;
  /** Each of its paths has the added field `planType`, such as `SEQSCAN`. */
  readonly rel: PgNode;
  readonly entry: PgNode;
}

/** One call of the planner. */
export interface Planning {
  readonly statement: PgNode;
  readonly relations: readonly ProbedRelation[];
  readonly omittedRelations: number;
  readonly joins: readonly ProbedJoin[];
  readonly discardedPairs: number;
  /** By root; empty for the statement's own. */
  readonly planNames: ReadonlyMap<number, string>;
}

/** Records what the planner does for the statements that `work` sends, but not for those in their functions. */
export async function probePlanner(pg: Internals, work: () => Promise<unknown>): Promise<Planning[]> {
  const plannings: Planning[] = [];
  const constants = new Map<string, string>();
  const parse = (text: string): PgNode =>
    parseNodeText(text, (printed) => {
      if (!constants.has(printed)) constants.set(printed, pg.constantSql(printed));
      return constants.get(printed)!;
    });
  let [depth, printed, omittedRelations] = [0, 0, 0];
  let relations: ProbedRelation[] = [];
  let planNames = new Map<number, string>();
  let search: JoinProbe;

  const nested = (proceed: () => number): number => {
    depth++;
    try {
      return proceed();
    } finally {
      depth--;
    }
  };
  let isPlanning = false;
  const isOurs = (): boolean => isPlanning && depth === 1;

  await pg.withHooks(
    {
      ExecutorStart_hook: nested,
      ExecutorRun_hook: nested,
      planner_hook(proceed) {
        if (depth > 0) return nested(proceed);
        [relations, planNames, search, omittedRelations, isPlanning] = [
          [],
          new Map(),
          new JoinProbe(pg),
          0,
          true,
        ];
        const statement = nested(proceed);
        isPlanning = false;
        search.readPending();
        const { joins, discardedPairs } = search;
        plannings.push({
          statement: parse(pg.print(statement)),
          relations,
          omittedRelations,
          joins: [...joins.values()],
          discardedPairs,
          planNames,
        });
        return statement;
      },
      set_rel_pathlist_hook(proceed, root, rel, index, entry) {
        proceed();
        if (!isOurs()) return;
        planNames.set(root, pg.text(pg.word(root + ROOT_PLAN_NAME)));
        if (printed > MAX_PRINTED_CHARACTERS) return void omittedRelations++;
        const text = pg.print(rel);
        printed += text.length;
        const parsed = parse(text);
        for (const path of [...parsed.nodes('pathlist'), ...parsed.nodes('partial_pathlist')])
          path.fields.set('planType', pg.tagName(path.number('pathtype')));
        relations.push({ root, index, rel: parsed, entry: parse(pg.print(entry)) });
      },
      join_path_setup_hook(proceed, root, rel, outer, inner, _type, extra) {
        proceed();
        if (isOurs()) search.onPair(root, rel, outer, inner, extra);
      },
    },
    work,
  );
  return plannings;
}
