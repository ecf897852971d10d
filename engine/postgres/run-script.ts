import { MAX_INPUT_BYTES } from '../read/limits.ts';
import type { ExplainOptions } from '../sql/options.ts';
import {
  asWritten,
  withExplain,
  withoutExplain,
  type ParameterValues,
  type SentSql,
} from '../sql/rewrite.ts';
import { splitScript, type Statement } from '../sql/split.ts';
import { explainTargets } from '../sql/targets.ts';
import type { Span } from '../sql/tokens.ts';
import { send, type Notice, type QueryResult } from './connection.ts';
import { asRunError, RunFailure, type RunError } from './errors.ts';
import { MAX_NOTICES, PREVIEW_CHARACTERS, PREVIEW_ROWS } from './limits.ts';
import { resolveOids, type OidNames } from './oid-names.ts';
import type { ClockReads } from './wasm/clock.ts';
import type { Machine } from './wasm/machine.ts';

export interface RunRequest {
  readonly sql: string;
  /** The toolbar's options; those written in the SQL win. */
  readonly options: ExplainOptions;
  /** Options that win over both, for the caller's own needs. */
  readonly forced?: ExplainOptions;
  readonly parameters?: ParameterValues;
  /** For a caller that keeps every plan in memory, parsed. */
  readonly limitsOutput?: boolean;
}

export interface ExplainResult {
  /** What PostgreSQL printed. */
  readonly output: string;
  /** What was asked for, without the forced options. */
  readonly options: ExplainOptions;
  /** The statement's place in the script. */
  readonly span: Span;
  /** The `$n` without a value, for which the generic plan was made. */
  readonly missingParameters: readonly number[];
  readonly oidNames?: OidNames;
  /** The tables that were planned from their statistics alone. */
  readonly statisticsOnly: readonly string[];
  readonly clockReads: ClockReads;
}

/** A script that fails keeps the plans of the statements before the error. */
export interface RunResult {
  readonly explained: readonly ExplainResult[];
  readonly notices: readonly Notice[];
  readonly error?: RunError;
}

export function noticeLog() {
  const notices: Notice[] = [];
  const onNotice = (notice: Notice): void => {
    if (notices.length < MAX_NOTICES) notices.push(notice);
    else notices[MAX_NOTICES] = { severity: 'NOTICE', message: 'Further messages are not shown.' };
  };
  return { notices, onNotice };
}

function statementsOf(sql: string, onNotice: (notice: Notice) => void): readonly Statement[] {
  const { statements, psqlCommands } = splitScript(sql);
  for (const command of psqlCommands) {
    onNotice({ severity: 'NOTICE', message: `Skipped a psql command: ${command.text.trim()}` });
  }
  return statements;
}

function needsValues(statement: Statement, missing: readonly number[], hint: string): RunFailure {
  const message = `The statement cannot run without a value for ${missing.map((n) => `$${n}`).join(', ')}.`;
  return new RunFailure({ kind: 'sql', message, hint, span: { start: statement.start, end: statement.end } });
}

/** Runs every statement for its effect. Throws a RunFailure at the first error. */
export async function executeScript(machine: Machine, sql: string): Promise<readonly Notice[]> {
  const { notices, onNotice } = noticeLog();
  for (const statement of statementsOf(sql, onNotice)) {
    await send(machine, asWritten(statement), { keepRows: 0, onNotice });
  }
  return notices;
}

async function explain(
  machine: Machine,
  statement: Statement,
  request: RunRequest,
  onNotice: (notice: Notice) => void,
): Promise<ExplainResult> {
  const sql = withExplain(statement, request.options, request.forced ?? {}, request.parameters ?? {});
  const { options, missingParameters } = sql;
  if (missingParameters.length > 0 && options.analyze) {
    throw needsValues(statement, missingParameters, 'Give values, or drop ANALYZE to get the generic plan.');
  }
  const { planned } = machine.statisticsOnly;
  planned.clear();
  const { rows } = await send(machine, sql, { onNotice });
  const output = rows.map((row) => row[0]).join('\n');
  return {
    output,
    options,
    missingParameters,
    statisticsOnly: [...planned],
    clockReads: machine.lastClockReads,
    span: { start: statement.start, end: statement.end },
    // The names are looked up now, because the script may drop its tables or roll back.
    oidNames: request.forced?.debug ? await resolveOids(machine, output) : undefined,
  };
}

const TOO_MUCH_OUTPUT: RunError = {
  kind: 'engine',
  message: 'The plans of this script are larger than 64 MB together.',
  hint: 'Select a part of it and run that, or use planscope explain, which prints any amount.',
};

export async function explainScript(machine: Machine, request: RunRequest): Promise<RunResult> {
  const { notices, onNotice } = noticeLog();
  const explained: ExplainResult[] = [];
  try {
    const statements = statementsOf(request.sql, onNotice);
    const targets = new Set(explainTargets(statements));
    let outputLength = 0;
    for (const statement of statements) {
      if (!targets.has(statement)) {
        await send(machine, asWritten(statement), { keepRows: 0, onNotice });
        continue;
      }
      const result = await explain(machine, statement, request, onNotice);
      outputLength += result.output.length;
      if (request.limitsOutput && explained.length > 0 && outputLength > MAX_INPUT_BYTES)
        return { explained: [], notices, error: TOO_MUCH_OUTPUT };
      explained.push(result);
    }
    if (targets.size > 0) return { explained, notices };
    throw new RunFailure({
      kind: 'sql',
      message: statements.length > 0 ? 'No statement here has a plan.' : 'There is no SQL to run.',
      hint: 'Add a query, such as a SELECT or an UPDATE. Tables and settings that should last go into Setup.',
    });
  } catch (thrown) {
    return { explained, notices, error: asRunError(thrown) };
  }
}

/** Runs the script up to the statement that starts at `start`, and returns that one. */
export async function runUpTo(machine: Machine, request: RunRequest, start: number): Promise<Statement> {
  const { statements } = splitScript(request.sql);
  const targets = new Set(explainTargets(statements));
  for (const statement of statements) {
    if (statement.start === start) return statement;
    if (targets.has(statement)) await explain(machine, statement, request, () => {});
    else await send(machine, asWritten(statement), { keepRows: 0 });
  }
  throw new Error('The script has no statement at that place.');
}

/** The statement without its EXPLAIN. Throws a RunFailure when a parameter has no value. */
export function runnable(statement: Statement, request: RunRequest): SentSql {
  const sql = withoutExplain(statement, request.parameters ?? {});
  if (sql.missingParameters.length === 0) return sql;
  throw needsValues(statement, sql.missingParameters, 'Give values below the editor and run again.');
}

export async function previewRows(
  machine: Machine,
  request: RunRequest,
  start: number,
): Promise<QueryResult> {
  // One row more than is shown tells whether there are more.
  const sql = runnable(await runUpTo(machine, request, start), request);
  return send(machine, sql, { fetchRows: PREVIEW_ROWS + 1, keepCharacters: PREVIEW_CHARACTERS });
}
