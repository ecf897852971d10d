import { ensureEngineAssets } from '../../cli/build/engine-assets.ts';
import { diskReader } from '../../cli/engine-files.ts';
import { loadBinaries } from '../postgres/assets.ts';
import { explainedPlans, FULL_DETAIL } from '../postgres/explained-plan.ts';
import { Session } from '../postgres/session.ts';
import { splitScript } from '../sql/split.ts';

let engine;

/** The same files that the app downloads. */
export function loadEngine() {
  return (engine ??= ensureEngineAssets().then(async ({ location }) => {
    const read = diskReader(location);
    return { binaries: await loadBinaries(read), read };
  }));
}

export async function openSession(database = 'shop', setup = '', shouldCancel = undefined) {
  const { binaries, read } = await loadEngine();
  const scripts = [{ name: 'Setup', text: setup, isImport: false }];
  return Session.open(binaries, { files: await read(database), scripts }, { shouldCancel });
}

/** A database made of these imported texts. */
export async function importedSession(...texts) {
  const { binaries, read } = await loadEngine();
  const scripts = texts.map((text, index) => ({ name: `file ${index + 1}`, text, isImport: true }));
  return Session.open(binaries, { files: await read('empty'), scripts });
}

/** The rows of a script's last statement. */
export async function rowsOf(session, sql) {
  return (await session.rows({ sql, options: {} }, splitScript(sql).statements.at(-1).start)).rows;
}

/** The last plan of a script, as the app gets it. */
export async function planOf(session, sql, options = { analyze: true }, parameters = undefined) {
  const { explained, error } = await session.explain({ sql, options, parameters, forced: FULL_DETAIL });
  if (error) throw new Error(error.message);
  return { ...explainedPlans(explained.at(-1)).at(-1), result: explained.at(-1) };
}

/** The first plan of a script's last statement, for a trace. */
export function targetOf(sql, parameters = undefined) {
  return {
    request: { sql, options: {}, parameters },
    start: splitScript(sql).statements.at(-1).start,
    planIndex: 0,
  };
}
