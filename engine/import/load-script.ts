import { query, send, type Notice } from '../postgres/connection.ts';
import { releaseWal } from '../postgres/data-directory.ts';
import { RunFailure, type RunError } from '../postgres/errors.ts';
import type { Machine } from '../postgres/wasm/machine.ts';
import { asWritten, type SentSql } from '../sql/rewrite.ts';
import { isPsqlCommand, scriptParts, type Statement } from '../sql/split.ts';
import { lineEnd, type Token } from '../sql/tokens.ts';
import { Conditionals } from './conditionals.ts';
import {
  databaseSetting,
  DUMP_SETTINGS,
  headOf,
  isHarmlessError,
  isHarmlessPsql,
  isMissingExtension,
  noteOnSkipping,
  standInFor,
  tableNamedIn,
} from './dump-rules.ts';
import { LoadLog } from './load-log.ts';
import { isPgDump, type LoadProgress, type LoadReport, type Script } from './script.ts';

export interface LoadListeners {
  onNotice(notice: Notice): void;
  onProgress?(progress: LoadProgress): void;
  /** A statement ran whose effect is in the session and in no file. */
  onSessionChange(sql: string): void;
}

/** A round trip costs as much as a one-row INSERT, so they are sent this many characters at a time. */
const BATCH_CHARACTERS = 2 ** 18;
const COPY_CHARACTERS = 2 ** 21;
const CHARACTERS_BETWEEN_CHECKPOINTS = 2 ** 25;
const CONTROLS_TRANSACTION =
  /^(?:begin|start|commit|end|rollback|abort|savepoint|release|(?:set|prepare) transaction)\b/;
const CHANGES_SESSION = /^(?:load|reset|set (?!local|transaction|constraints))/;
const MAY_NEED_STAND_IN = /^(?:create|alter|grant|revoke|comment) /;
const DUPLICATE_TABLE = '42P07';
const NOT_HERE = 'It is not among the extensions that run in the browser.';

const own = (text: string): SentSql => ({ text, toScriptOffset: () => 0 });

/** Rows in COPY's text format, in pieces that end with a line. */
function* pieces(rows: string): Generator<string> {
  let at = 0;
  do {
    const end = lineEnd(rows, at + COPY_CHARACTERS) + 1;
    yield rows.slice(at, end);
    at = end;
  } while (at < rows.length);
}

class Loader {
  readonly #machine: Machine;
  readonly #script: Script;
  readonly #listeners: LoadListeners;
  readonly #log: LoadLog;
  readonly #isPgDump: boolean;
  /** After a missing extension, any error may follow from it. */
  #goesOn: boolean;
  #isInTransaction = false;
  #checkpointAt = 0;
  readonly #conditionals = new Conditionals();
  /** Tables that pg_dump could not make because another has the name. Their rows must not go into that one. */
  readonly #takenNames = new Set<string>();
  #inserts: Statement[] = [];
  readonly #databaseSettings: Statement[] = [];

  constructor(machine: Machine, script: Script, listeners: LoadListeners) {
    this.#machine = machine;
    this.#script = script;
    this.#listeners = listeners;
    this.#log = new LoadLog(script);
    this.#isPgDump = script.isImport && isPgDump(script.text);
    this.#goesOn = script.isImport;
  }

  /** The error, if PostgreSQL gave one and lives on. */
  async #send(sql: SentSql, onNotice = this.#listeners.onNotice): Promise<RunError | undefined> {
    try {
      await send(this.#machine, sql, {
        keepRows: 0,
        onNotice,
        onReady: (isOpen) => (this.#isInTransaction = isOpen),
      });
      return undefined;
    } catch (thrown) {
      if (thrown instanceof RunFailure && thrown.error.kind === 'sql' && !this.#machine.hasCrashed)
        return thrown.error;
      throw thrown;
    }
  }

  /** Undoes what failed and no more, also inside the script's own transaction. */
  async #alone(
    work: () => Promise<RunError | undefined>,
    needsTransaction = false,
  ): Promise<RunError | undefined> {
    if (!this.#isInTransaction && !needsTransaction) return work();
    const [start, keep, undo] = this.#isInTransaction
      ? ['SAVEPOINT planscope', 'RELEASE planscope', 'ROLLBACK TO planscope; RELEASE planscope']
      : ['BEGIN', 'COMMIT', 'ROLLBACK'];
    await this.#send(own(start));
    const error = await work();
    const atEnd = await this.#send(own(error ? undo : keep));
    return error ?? atEnd;
  }

  #progress(offset: number): void {
    const { name, text } = this.#script;
    this.#listeners.onProgress?.({ step: 'load', name, fraction: offset / text.length });
  }

  /** pg_dump's rows are consistent as a whole, and in a full dump they come before any trigger or foreign key. */
  async #copy(statement: Statement): Promise<void> {
    const { text, end, isCutOff } = statement;
    let { copyData = '' } = statement;
    if (isCutOff) {
      copyData = copyData.slice(0, copyData.lastIndexOf('\n') + 1);
      this.#log.cutOff(text, statement.start, 'The file ends in the middle of this table’s rows.');
    }
    let [linesDone, offset] = [0, end];
    const error = await this.#alone(async () => {
      if (this.#isPgDump) await this.#send(own('SET LOCAL session_replication_role = replica'));
      for (const rows of /\bstdin$/i.test(text) && copyData ? pieces(copyData) : [copyData]) {
        const failure = await this.#send({ ...asWritten(statement), copyData: rows });
        if (failure) return failure;
        for (let at = rows.indexOf('\n'); at >= 0; at = rows.indexOf('\n', at + 1)) linesDone++;
        this.#progress((offset += rows.length));
      }
      return undefined;
    }, true);
    if (!error) return void this.#log.loadedCount++;
    const row = /^COPY .*?, line (\d+)/m.exec(error.context ?? '')?.[1];
    if (row === undefined) this.#log.problem(text, statement.start, error);
    else
      this.#log.problem(
        text,
        end,
        { ...error, detail: 'None of this table’s rows were loaded.' },
        linesDone + Number(row),
      );
  }

  async #statement(statement: Statement, head = headOf(statement.text)): Promise<void> {
    const { text, start } = statement;
    // The functions that restore statistics only warn about what they cannot take.
    const restoresStatistics = /^select (?:\* from )?(?:pg_catalog \. )?pg_restore_/.test(head);
    const onNotice = (notice: Notice): void =>
      restoresStatistics && this.#goesOn
        ? this.#log.problem(text, start, notice)
        : this.#listeners.onNotice(notice);
    const once = () => this.#send(asWritten(statement), onNotice);
    const isGuarded = this.#goesOn ? !CONTROLS_TRANSACTION.test(head) : MAY_NEED_STAND_IN.test(head);
    const attempt = isGuarded ? () => this.#alone(once) : once;

    let error = await attempt();
    for (let standIn = error && standInFor(error); standIn; standIn = error && standInFor(error)) {
      const { sql, kind } = standIn;
      if (!MAY_NEED_STAND_IN.test(head) || (kind !== 'roles' && !this.#script.isImport)) break;
      if (kind === 'tablespaces') await this.#send(own('SET allow_in_place_tablespaces = on'));
      if (await this.#alone(() => this.#send(own(sql)))) break;
      this.#log.stoodIn(standIn);
      error = await attempt();
    }

    if (!error) {
      this.#log.loadedCount++;
      if (CHANGES_SESSION.test(head)) this.#listeners.onSessionChange(text);
    } else if (isMissingExtension(error)) {
      this.#goesOn = true;
      this.#log.problem(text, start, { ...error, detail: NOT_HERE });
    } else if (!this.#goesOn) throw new RunFailure(error);
    else if (
      this.#isPgDump &&
      error.code === DUPLICATE_TABLE &&
      head.includes('table ') &&
      tableNamedIn(text)
    ) {
      this.#takenNames.add(tableNamedIn(text)!);
      this.#log.problem(text, start, { ...error, detail: 'The rows of this second one are left out.' });
    } else if (!isHarmlessError(error, head))
      this.#log.problem(text, Math.max(start, error.span?.start ?? 0), error);
  }

  async #sendInserts(): Promise<void> {
    const inserts = this.#inserts;
    this.#inserts = [];
    const together = () => this.#send(own(inserts.map(({ text }) => text).join(';\n')));
    if (inserts.length > 1 && !(await this.#alone(together))) this.#log.loadedCount += inserts.length;
    else for (const insert of inserts) await this.#statement(insert);
  }

  #psql({ text, start }: Token): void {
    const conditional = this.#conditionals.follow(text);
    if (conditional === 'unknown')
      this.#log.problem(text, start, {
        message: 'Its condition needs psql, so the whole block is passed over.',
      });
    if (conditional || this.#conditionals.isSkipping) return;
    if (!this.#script.isImport)
      this.#listeners.onNotice({ severity: 'NOTICE', message: `Skipped a psql command: ${text.trim()}` });
    else if (!isHarmlessPsql(text))
      this.#log.problem(text, start, { message: 'Only psql can run this command.' });
  }

  async #part(part: Statement | Token): Promise<void> {
    const { isImport } = this.#script;
    const isInsert = isImport && /^insert\s/i.test(part.text);
    if (!isInsert || part.start - (this.#inserts[0]?.start ?? part.start) > BATCH_CHARACTERS) {
      await this.#sendInserts();
      this.#progress(part.start);
      if (part.start - this.#checkpointAt > CHARACTERS_BETWEEN_CHECKPOINTS && !this.#isInTransaction) {
        this.#checkpointAt = part.start;
        await releaseWal(this.#machine);
      }
    }
    if (isPsqlCommand(part)) return this.#psql(part);
    if (
      this.#conditionals.isSkipping ||
      (this.#takenNames.size > 0 && this.#takenNames.has(tableNamedIn(part.text) ?? ''))
    )
      return;
    if (isInsert) return void this.#inserts.push(part);

    const head = headOf(part.text);
    const note = noteOnSkipping(part.text, head, isImport);
    if (note === undefined)
      return isImport && part.copyData !== undefined ? this.#copy(part) : this.#statement(part, head);
    this.#log.note(note);
    const setting = databaseSetting(part.text, head);
    if (setting) this.#databaseSettings.push({ start: part.start, end: part.end, text: setting });
  }

  async load(): Promise<LoadReport> {
    const { text, isImport } = this.#script;
    // An earlier Setup file may have left its transaction open.
    await this.#send(own(isImport ? 'BEGIN; COMMIT' : ''), () => {});
    const settings = `SELECT name, setting FROM pg_settings WHERE name = ANY ('{${DUMP_SETTINGS.join()}}')`;
    const before = this.#isPgDump ? await query(this.#machine, settings) : [];

    for (const part of scriptParts(text)) await this.#part(part);
    await this.#sendInserts();
    if (isImport && this.#isInTransaction)
      await this.#statement({ start: text.length, end: text.length, text: 'COMMIT' });

    for (const [name, value] of before)
      await query(this.#machine, 'SELECT set_config($1, $2, false)', [name!, value!]);
    for (const setting of this.#databaseSettings) {
      if (!(await this.#send(own(setting.text)))) this.#listeners.onSessionChange(setting.text);
    }
    if (
      isImport &&
      /^-- PostgreSQL database dump$/m.test(text.slice(0, 1000)) &&
      !/dump complete/.test(text.slice(-2000))
    )
      this.#log.cutOff('', text.length, 'The dump ends before its last line, so it was probably cut off.');
    return this.#log.report;
  }
}

/** Runs a script much as psql would on a new server. Throws a RunFailure at an error that it does not go on from. */
export function loadScript(machine: Machine, script: Script, listeners: LoadListeners): Promise<LoadReport> {
  return new Loader(machine, script, listeners).load();
}
