import { adoptSourceCollation, HAS_STATISTICS_ONLY, vacuumAndAnalyze } from '../import/after-load.ts';
import { loadScript } from '../import/load-script.ts';
import type { LoadProgress, LoadReport, Script } from '../import/script.ts';
import { fillWithTestData, type TestData } from '../import/test-data/fill.ts';
import { quoteLiteral } from '../sql/identifiers.ts';
import { query, type Notice } from './connection.ts';
import { dataDirectory } from './data-directory.ts';
import { asRunError, RunFailure } from './errors.ts';
import { BUILT_IN_LIBRARIES, bundlesOf } from './extensions.ts';
import { executeScript, noticeLog } from './run-script.ts';
import { Machine, type Binaries } from './wasm/machine.ts';

/** All that it takes to start a database again in the same state. */
export interface DatabaseImage {
  /** The data directory, as a tar file. */
  readonly files: Blob | ArrayBuffer;
  /** SQL for what lives in the session and not in files. Only the samples are without it. */
  readonly state?: string;
  /** What is still to be run on it. */
  readonly scripts?: readonly Script[];
  /** After the scripts, each table that is still empty gets this many rows. */
  readonly testRows?: number;
}

export interface StartListeners {
  shouldCancel?(): boolean;
  onProgress?(progress: LoadProgress): void;
}

export interface Started {
  readonly machine: Machine;
  readonly notices: readonly Notice[];
  readonly reports: readonly LoadReport[];
  /** The SET and LOAD statements so far. */
  readonly sessionChanges: readonly string[];
  readonly testData?: TestData;
}

// Loading a library during a run costs a restart, so all that a run is likely to need is loaded now.
const LIBRARIES = [...BUILT_IN_LIBRARIES, 'plpgsql'];
const LIBRARIES_IN_USE = `
  SELECT DISTINCT probin FROM pg_proc p JOIN pg_depend ON (classid, objid, deptype) = ('pg_proc'::regclass, p.oid, 'e')
  WHERE p.oid >= 16384 AND probin LIKE '$libdir/%'
  UNION SELECT 'dict_snowball' FROM pg_attribute WHERE attrelid >= 16384 AND atttypid = 'tsvector'::regtype`;

const SESSION_STATE = `
  SELECT format('SELECT set_config(%L, %L, false)', name, current_setting(name))
  FROM pg_settings WHERE source = 'session' AND name NOT LIKE 'transaction\\_%'
  UNION ALL SELECT statement FROM pg_prepared_statements`;

const isTrue = async (machine: Machine, sql: string): Promise<boolean> =>
  (await query(machine, sql)).length > 0;

async function boot(binaries: Binaries, { files, state }: DatabaseImage): Promise<Machine> {
  const machine = await Machine.start(binaries, files);
  for (const library of LIBRARIES) await query(machine, `LOAD '${library}'`);
  // A sample database has nothing more.
  if (state === undefined) return machine;
  for (const [extension] of await query(machine, 'SELECT extname FROM pg_extension')) {
    for (const bundle of bundlesOf(extension!)) await machine.install(bundle);
  }
  if (await isTrue(machine, HAS_STATISTICS_ONLY)) machine.statisticsOnly.enable();
  await executeScript(machine, state);
  return machine;
}

/** Undefined when there are temporary tables, which are in no file that survives a start. */
export async function imageOf({ machine, sessionChanges }: Started): Promise<DatabaseImage | undefined> {
  if (
    await isTrue(
      machine,
      "SELECT 1 FROM pg_depend WHERE (refclassid, refobjid) = ('pg_namespace'::regclass, pg_my_temp_schema())",
    )
  )
    return undefined;
  const state = (await query(machine, SESSION_STATE)).map((row) => row[0]);
  await query(machine, 'RESET SESSION AUTHORIZATION; RESET ROLE');
  return { files: await dataDirectory(machine), state: [...sessionChanges, ...state].join(';\n') };
}

/** Throws a RunFailure that says which of the scripts failed. */
export async function start(
  binaries: Binaries,
  image: DatabaseImage,
  listeners: StartListeners,
): Promise<Started> {
  const { scripts = [], state, testRows } = image;
  const { shouldCancel = () => false, onProgress } = listeners;
  const { notices, onNotice } = noticeLog();
  const reports: LoadReport[] = [];
  const sessionChanges = state ? [state] : [];
  const onSessionChange = (sql: string): void => void sessionChanges.push(sql);
  let machine = await boot(binaries, image);

  for (const [scriptIndex, script] of scripts.entries()) {
    try {
      machine.shouldCancel = shouldCancel;
      reports.push(await loadScript(machine, script, { onNotice, onProgress, onSessionChange }));
      const next = scripts[scriptIndex + 1];
      if (next && next.isImport === script.isImport) continue;
      // A setup that leaves its transaction open still means its work to last.
      await query(machine, 'COMMIT');
      if (script.isImport) {
        // A dump is restored in a session of its own.
        await query(machine, 'RESET ROLE; DISCARD TEMP');
        onSessionChange('RESET ROLE');
        await vacuumAndAnalyze(machine, onProgress);
      }
      const switched =
        (await adoptSourceCollation(machine)) &&
        (await imageOf({ machine, notices, reports, sessionChanges }));
      if (switched) machine = await boot(binaries, switched);
    } catch (thrown) {
      throw new RunFailure({ ...asRunError(thrown), scriptIndex });
    }
  }
  const testData = testRows === undefined ? undefined : await fillWithTestData(machine, testRows, onProgress);
  if (testData) {
    await vacuumAndAnalyze(machine, onProgress);
    reports.push({
      name: 'Test data',
      loadedCount: testData.tableCount,
      problems: [],
      problemCount: 0,
      notes: testData.warnings,
    });
  }
  for (const [library] of state === undefined && scripts.length === 0
    ? []
    : await query(machine, LIBRARIES_IN_USE)) {
    // A Setup may end as a role that is not allowed to.
    await query(machine, `LOAD ${quoteLiteral(library!)}`).catch(() => {});
  }
  return { machine, notices, reports, sessionChanges, testData };
}
