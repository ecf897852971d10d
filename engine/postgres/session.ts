import { splitScript } from '../sql/split.ts';
import { keyword, nextToken } from '../sql/tokens.ts';
import { query, type Notice, type QueryResult } from './connection.ts';
import { asRunError, RunFailure } from './errors.ts';
import { executeScript, explainScript, previewRows, type RunRequest, type RunResult } from './run-script.ts';
import { readSchema, type Table } from './schema.ts';
import { warmUp } from './warm-up.ts';
import { Machine, type Binaries } from './wasm/machine.ts';

/** All that it takes to start a database again in the same state. */
export interface DatabaseImage {
  /** The data directory, as a tar file. */
  readonly files: Blob;
  /** SQL to run after the start, for what lives in the session and not in files. */
  readonly setup: string;
}

// plpgsql is loaded now because loading a library during a run costs a restart.
const LIBRARIES = "LOAD 'pg_overexplain'; LOAD 'pg_plan_advice'; LOAD 'plpgsql'";

const SESSION_STATE = `
  SELECT format('SELECT set_config(%L, %L, false)', name, current_setting(name))
  FROM pg_settings WHERE source = 'session' AND name NOT LIKE 'transaction\\_%'
  UNION ALL SELECT statement FROM pg_prepared_statements`;

const HAS_TEMPORARY_OBJECTS = 'SELECT 1 WHERE pg_my_temp_schema() <> 0';

/** A database on which every run starts from the same state: the one that its setup left. */
export class Session {
  readonly setupNotices: readonly Notice[];
  readonly #binaries: Binaries;
  readonly #shouldCancel: () => boolean;
  #machine: Machine;
  #image: DatabaseImage;
  #dirty = false;

  private constructor(
    binaries: Binaries,
    image: DatabaseImage,
    shouldCancel: () => boolean,
    started: { machine: Machine; notices: readonly Notice[] },
  ) {
    this.#binaries = binaries;
    this.#image = image;
    this.#shouldCancel = shouldCancel;
    this.#machine = started.machine;
    this.setupNotices = started.notices;
  }

  /** Throws a RunFailure marked `inSetup` when the setup fails. */
  static async open(binaries: Binaries, image: DatabaseImage, shouldCancel = () => false): Promise<Session> {
    return new Session(binaries, image, shouldCancel, await start(binaries, image, shouldCancel));
  }

  explain(request: RunRequest): Promise<RunResult> {
    return this.use((machine) => explainScript(machine, request));
  }

  rows(request: RunRequest, statementStart: number): Promise<QueryResult> {
    return this.use((machine) => previewRows(machine, request, statementStart));
  }

  schema(): Promise<readonly Table[]> {
    return this.use(readSchema);
  }

  /**
   * An image with the setup's work in its files, so that a restart has the very same rows and statistics even
   * when the setup used random() or now().
   */
  async save(): Promise<DatabaseImage> {
    this.#image = await this.use(async (machine) => {
      const { statements } = splitScript(this.#image.setup);
      // Temporary tables are in no file that survives a start, so such a setup has to run again.
      if (statements.length === 0 || (await query(machine, HAS_TEMPORARY_OBJECTS)).length > 0)
        return this.#image;
      const replayed = statements
        .map((statement) => statement.text)
        .filter((text) => ['load', 'set', 'reset'].includes(keyword(nextToken(text, 0))) && !isLocal(text));
      const state = (await query(machine, SESSION_STATE)).map((row) => row[0]);
      await query(machine, 'RESET SESSION AUTHORIZATION; RESET ROLE');
      return { files: await machine.dump(), setup: [...replayed, ...state].join(';\n') };
    });
    return this.#image;
  }

  /** Undoes the last run. The next run would do it first; calling it while idle takes that off its time. */
  async reset(): Promise<void> {
    if (!this.#dirty) return;
    if (this.#machine.canRestore && !this.#machine.isBloated) this.#machine.restore();
    else this.#machine = (await start(this.#binaries, this.#image, () => false)).machine;
    this.#dirty = false;
  }

  /** Does work from the state that the setup left. */
  async use<Result>(work: (machine: Machine) => Promise<Result>): Promise<Result> {
    await this.reset();
    this.#dirty = true;
    this.#machine.shouldCancel = this.#shouldCancel;
    return work(this.#machine);
  }
}

/** SET LOCAL, SET TRANSACTION and SET CONSTRAINTS end with their transaction. */
function isLocal(statement: string): boolean {
  const second = nextToken(statement, nextToken(statement, 0)?.end ?? 0);
  return ['local', 'transaction', 'constraints'].includes(keyword(second));
}

async function start(binaries: Binaries, image: DatabaseImage, shouldCancel: () => boolean) {
  const machine = await Machine.start(binaries, image.files);
  await query(machine, LIBRARIES);
  machine.shouldCancel = shouldCancel;
  try {
    const notices = await executeScript(machine, image.setup);
    // A setup that leaves its transaction open still means its work to last.
    await query(machine, 'COMMIT');
    await warmUp(machine);
    machine.checkpoint();
    return { machine, notices };
  } catch (thrown) {
    throw new RunFailure({ ...asRunError(thrown), inSetup: true });
  }
}
