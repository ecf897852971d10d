import { protocol, type messages } from '@electric-sql/pglite';
import type { SentSql } from '../sql/rewrite.ts';
import { nextToken, type Span } from '../sql/tokens.ts';
import { concat } from './bytes.ts';
import { CANCELLED, describeCrash, OWN_HINTS, RunFailure, type RunError } from './errors.ts';
import { bundlesNamedIn } from './extensions.ts';
import { MAX_MESSAGE_CHARACTERS } from './limits.ts';
import { MachineCrash, type Machine } from './wasm/machine.ts';

export type Row = readonly (string | null)[];

export interface Notice {
  readonly severity: string;
  readonly message: string;
}

export interface QueryResult {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
  /** Such as `UPDATE 12`; absent when the row limit stopped the statement. */
  readonly commandTag?: string;
}

interface SendOptions {
  /** Rows after these are dropped as they arrive. */
  readonly keepRows?: number;
  /** Longer values are cut, and end in `…`. */
  readonly keepCharacters?: number;
  /** Stops the statement after this many rows. */
  readonly fetchRows?: number;
  readonly onNotice?: (notice: Notice) => void;
  /** Asks for the rows in binary, which leaves the result's own values unreadable. */
  readonly binary?: boolean;
  /** Sees the answer as it is on the wire. */
  readonly onBytes?: (bytes: Uint8Array) => void;
  /** Told at the end whether a transaction is open, also after an error. */
  readonly onReady?: (isInTransaction: boolean) => void;
}

const { serialize } = protocol;

/** Ends a Bind message with one result format, binary. PGlite's own flag for that writes a message that is too short. */
function askingForBinary(bind: Uint8Array): Uint8Array {
  const message = concat([bind.subarray(0, -2), Uint8Array.of(0, 1, 0, 1)]);
  new DataView(message.buffer).setUint32(1, message.length - 1);
  return message;
}

function encode({ text, values, copyData }: SentSql, { fetchRows, binary }: SendOptions): Uint8Array {
  if (copyData !== undefined) {
    // PostgreSQL cannot wait for input here, so the rows have to be in the same exchange as the COPY.
    const rows = new TextEncoder().encode(copyData);
    return concat([serialize.query(text), serialize.copyData(rows.buffer), serialize.copyDone()]);
  }
  if (!values && !fetchRows && !binary) return serialize.query(text);
  const bind = serialize.bind({ values: [...(values ?? [])] });
  return concat([
    serialize.parse({ text }),
    binary ? askingForBinary(bind) : bind,
    serialize.describe({ type: 'P' }),
    serialize.execute({ rows: fetchRows }),
    serialize.sync(),
  ]);
}

/** PostgreSQL counts characters from 1; JavaScript counts UTF-16 units from 0. */
function offsetOfCharacter(text: string, position: number): number {
  let offset = 0;
  for (let count = 1; count < position && offset < text.length; count++) {
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

function errorSpan(sql: SentSql, position: string | undefined): Span {
  let span: Span = { start: 0, end: sql.text.length };
  if (position) {
    const start = offsetOfCharacter(sql.text, Number(position));
    span = nextToken(sql.text, start) ?? { start: Math.max(0, start - 1), end: start };
  }
  return { start: sql.toScriptOffset(span.start), end: sql.toScriptOffset(span.end) };
}

function clipped<Text extends string | null | undefined>(text: Text, characters = Infinity): Text | string {
  // Joining makes a copy. A slice would keep the whole text in memory.
  return text && text.length > characters ? [text.slice(0, characters), '…'].join('') : text;
}

function describeError(error: messages.DatabaseError, sql: SentSql): RunError {
  const [message = '', detail, hint, context] = [
    error.message,
    error.detail,
    OWN_HINTS[error.code ?? ''] ?? error.hint,
    error.where,
  ].map((text) => clipped(text, MAX_MESSAGE_CHARACTERS));
  return {
    kind: 'sql',
    message,
    detail,
    hint,
    code: error.code,
    context,
    span: errorSpan(sql, error.position),
  };
}

/** Runs one statement. Every value comes back as the text that PostgreSQL sent. */
export async function send(machine: Machine, sql: SentSql, options: SendOptions = {}): Promise<QueryResult> {
  if (sql.text.includes('\0')) {
    const start = sql.toScriptOffset(sql.text.indexOf('\0'));
    const message = 'SQL cannot hold a NUL character.';
    throw new RunFailure({ kind: 'sql', message, span: { start, end: start + 1 } });
  }
  for (const bundle of bundlesNamedIn(sql.text)) await machine.install(bundle);
  if (/pg_restore_relation_stats/i.test(sql.text)) machine.statisticsOnly.enable();

  if (/^EXPLAIN \((?![^)]*TIMING (?:FALSE|OFF))[^)]*ANALY[SZ]E(?! FALSE)/i.test(sql.text.slice(0, 400)))
    machine.clock.wake();

  const rows: Row[] = [];
  let columns: string[] = [];
  let commandTag: string | undefined;
  let failure: RunError | undefined;

  const onMessage = (message: messages.BackendMessage): void => {
    if (message.name === 'dataRow') {
      if (rows.length < (options.keepRows ?? Infinity))
        rows.push(
          (message as messages.DataRowMessage).fields.map((value) => clipped(value, options.keepCharacters)),
        );
    } else if (message.name === 'rowDescription') {
      columns = (message as messages.RowDescriptionMessage).fields.map((field) => field.name);
    } else if (message.name === 'commandComplete') {
      commandTag = (message as messages.CommandCompleteMessage).text;
    } else if (message.name === 'notice') {
      const notice = message as messages.NoticeMessage;
      options.onNotice?.({
        severity: notice.severity ?? 'NOTICE',
        message: clipped(notice.message ?? '', MAX_MESSAGE_CHARACTERS),
      });
    } else if (message.name === 'readyForQuery') {
      options.onReady?.((message as messages.ReadyForQueryMessage).status !== 'I');
    } else if (message.name === 'error') {
      failure ??= describeError(message as messages.DatabaseError, sql);
    }
  };

  const parser = new protocol.Parser();
  try {
    await machine.exchange(encode(sql, options), (bytes) => {
      options.onBytes?.(bytes);
      parser.parse(bytes.slice(), onMessage);
    });
  } catch (thrown) {
    if (!(thrown instanceof MachineCrash)) throw thrown;
    // A FATAL error is sent before the process exits, and says more than the exit does.
    failure ??= { ...describeCrash(thrown.cause), span: errorSpan(sql, undefined) };
  }
  if (machine.shouldCancel()) throw new RunFailure(CANCELLED);
  if (failure) throw new RunFailure(failure);
  return { columns, rows, commandTag };
}

/** Runs SQL of our own. An error in it points at no place in the person's script. */
export async function query(
  machine: Machine,
  text: string,
  values?: readonly string[],
): Promise<readonly Row[]> {
  try {
    return (await send(machine, { text, values, toScriptOffset: () => 0 })).rows;
  } catch (thrown) {
    throw thrown instanceof RunFailure ? new RunFailure({ ...thrown.error, span: undefined }) : thrown;
  }
}

export async function isInTransaction(machine: Machine): Promise<boolean> {
  let isOpen = false;
  await send(machine, { text: '', toScriptOffset: () => 0 }, { onReady: (status) => (isOpen = status) });
  return isOpen;
}

/** Runs SQL of our own whose one value is JSON of a shape that the SQL fixes. */
export async function queryJson<Shape>(
  machine: Machine,
  text: string,
  values?: readonly string[],
): Promise<Shape> {
  const rows = await query(machine, text, values);
  return JSON.parse(rows[0]?.[0] ?? 'null') as Shape;
}
