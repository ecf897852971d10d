import { nodeTitle } from '../plan/naming.ts';
import { getNumber } from '../plan/value.ts';
import { explainedPlans } from '../postgres/explained-plan.ts';
import type { ExplainResult, RunRequest } from '../postgres/run-script.ts';
import type { Session } from '../postgres/session.ts';
import { traceExecutor, type ExecutionMode } from './executor-trace.ts';
import { tracePlanner } from './planner-trace.ts';

/** The stable shape of `planscope explain --trace`; docs/tracing.md lists its fields. `explained` is in FULL_DETAIL. */
export async function traceReport(
  session: Session,
  request: RunRequest,
  explained: readonly ExplainResult[],
) {
  const reports = [];
  for (const result of explained) {
    const { span, options, missingParameters } = result;
    const underExplain: ExecutionMode =
      options.serialize && options.serialize !== 'none' ? 'serialize' : 'analyze';
    const modes: ExecutionMode[] =
      missingParameters.length > 0 ? [] : ['text', 'binary', ...(options.analyze ? [underExplain] : [])];
    for (const [planIndex, { internals }] of explainedPlans(result).entries()) {
      const target = { request, start: span.start, planIndex };
      const { plannedStmt, ...planner } = await tracePlanner(session, target);
      const titles = new Map(
        internals.nodes.map((node) => [getNumber(node.properties, 'Plan Node ID'), nodeTitle(node)]),
      );
      const nodes = planner.nodes.map((node) => ({ title: titles.get(node.planNodeId) ?? null, ...node }));
      const executions = [];
      for (const mode of modes) executions.push({ mode, ...(await traceExecutor(session, target, mode)) });
      reports.push({
        sql: request.sql.slice(span.start, span.end),
        planner: { ...planner, nodes },
        executor: { executions, plannedStmt },
      });
    }
  }
  return reports;
}
