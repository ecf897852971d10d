import { expose } from 'comlink';
import { isDump, reportLines } from '../../engine/import/script.ts';
import { fillWithTestData } from '../../engine/import/test-data/fill.ts';
import { asRunError } from '../../engine/postgres/errors.ts';
import { Session } from '../../engine/postgres/session.ts';
import { measureTimingCost } from '../../engine/postgres/timing-cost.ts';
import { traceExecutor } from '../../engine/trace/executor-trace.ts';
import { tracePlanner } from '../../engine/trace/planner-trace.ts';
import { race } from '../../engine/trace/race.ts';
import { whyNot } from '../../engine/trace/why-not.ts';
import { measure, trial } from '../../engine/trial/measure.ts';
import { proposalsFor } from '../../engine/trial/proposals.ts';
import { parameterSamples, plannerSettings } from '../../engine/trial/settings.ts';
import { engineFiles } from './engine-files.ts';
import type { Outcome, WorkerApi } from './protocol.ts';

let session: Session | undefined;

/** Errors cross to the page as values: a thrown one would lose its fields. */
async function outcome<Value>(work: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (thrown) {
    return { error: asRunError(thrown) };
  }
}

function withSession<Value>(work: (open: Session) => Promise<Value>): Promise<Outcome<Value>> {
  return outcome(() => (session ? work(session) : Promise.reject(new Error('No database is open.'))));
}

const api: WorkerApi = {
  ping: async () => ({ value: true }),

  // The lock is never released, so the page is granted it exactly when this worker is gone.
  holdLock: (name) =>
    new Promise(
      (resolve) => void navigator.locks.request(name, () => new Promise(() => resolve({ value: true }))),
    ),

  open: ({ folderUrl, database, setup, base, saved, cancelFlag }, report) =>
    outcome(async () => {
      session = undefined;
      const { binaries, files } = await engineFiles(folderUrl, (saved ?? base)?.files ?? database, report);
      const scripts =
        saved || setup.trim() === '' ? undefined : [{ name: 'Setup', text: setup, isImport: isDump(setup) }];
      report({ step: scripts ? 'setup' : 'start' });
      const shouldCancel = (): boolean => cancelFlag !== undefined && Atomics.load(cancelFlag, 0) !== 0;
      session = await Session.open(binaries, saved ?? { ...base, files, scripts }, { shouldCancel });
      const told = session.reports.flatMap(reportLines).map((message) => ({ severity: 'WARNING', message }));
      return { notices: [...session.setupNotices, ...told], saved: scripts ? await session.save() : saved };
    }),

  inspect: (source) => outcome(async () => (await import('./importing.ts')).inspect(source)),
  build: (request, report) => outcome(async () => (await import('./importing.ts')).build(request, report)),
  exportFile: (scripts) => outcome(async () => (await import('./importing.ts')).exportFile(scripts)),
  testData: (rows) => withSession((open) => open.use((machine) => fillWithTestData(machine, rows))),

  explain: (request) => withSession((open) => open.explainSteadily(request)),
  explainOnce: (request) => withSession((open) => open.explain(request)),
  rows: (request, start) => withSession((open) => open.rows(request, start)),
  tracePlanner: (target) => withSession((open) => tracePlanner(open, target)),
  traceExecutor: (target, mode) => withSession((open) => traceExecutor(open, target, mode)),
  whyNot: (target, planNodeId) => withSession((open) => whyNot(open, target, planNodeId)),
  race: (target, forcing) => withSession((open) => race(open, target, forcing)),
  proposals: (target, remedies) =>
    withSession((open) => open.use((machine) => proposalsFor(machine, target, remedies))),
  measure: (target, change) => withSession((open) => measure(open, target, change)),
  trial: (target, change) => withSession((open) => trial(open, target, change)),
  plannerSettings: (target) => withSession((open) => open.use((machine) => plannerSettings(machine, target))),
  parameterSamples: (target, number) =>
    withSession((open) => open.use((machine) => parameterSamples(machine, target, number))),
  timingCost: () => withSession((open) => open.settle().then(() => open.use(measureTimingCost))),
  schema: () => withSession((open) => open.schema()),
  reset: () => withSession((open) => open.reset()),
};

expose(api);
