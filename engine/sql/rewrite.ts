import { parameterNumbers, readExplainPrefix } from './explain-syntax.ts';
import { optionItems, remainingOptions, type ExplainOptions } from './options.ts';
import type { Statement } from './split.ts';

/** SQL to send, with the way back from a place in it to the script that the person wrote. */
export interface SentSql {
  readonly text: string;
  readonly values?: readonly (string | null)[];
  readonly copyData?: string;
  toScriptOffset(sentOffset: number): number;
}

/** Values for `$1`, `$2` … by number; null is SQL's NULL. */
export type ParameterValues = Readonly<Record<number, string | null>>;

export interface Rewritten extends SentSql {
  /** What the person asked for, in the toolbar and the SQL together. */
  readonly options: ExplainOptions;
  /** The `$n` that have no value. */
  readonly missingParameters: readonly number[];
}

export function asWritten(statement: Statement, from = 0): SentSql {
  return {
    text: statement.text.slice(from),
    copyData: statement.copyData,
    toScriptOffset: (offset) => statement.start + from + offset,
  };
}

function bind(statement: Statement, given: ParameterValues) {
  const numbers = parameterNumbers(statement.text);
  const missing = numbers.filter((number) => given[number] === undefined);
  const count = missing.length > 0 ? 0 : (numbers.at(-1) ?? 0);
  const values =
    count > 0 ? Array.from({ length: count }, (_, index) => given[index + 1] ?? null) : undefined;
  return { missing, values };
}

/** The statement without its EXPLAIN, to fetch its rows. */
export function withoutExplain(statement: Statement, given: ParameterValues): Omit<Rewritten, 'options'> {
  const { missing, values } = bind(statement, given);
  const body = asWritten(statement, readExplainPrefix(statement.text)?.bodyStart);
  return { ...body, values, missingParameters: missing };
}

/**
 * Wraps a statement in EXPLAIN. The typed option list is passed on as written, so PostgreSQL judges it;
 * `forced` comes last, where it wins, and is no part of what the person asked for.
 */
export function withExplain(
  statement: Statement,
  toolbar: ExplainOptions,
  forced: ExplainOptions,
  given: ParameterValues,
): Rewritten {
  const prefix = readExplainPrefix(statement.text);
  const { missing, values } = bind(statement, given);
  const written = prefix?.options ?? {};
  const implied: ExplainOptions = missing.length > 0 && !written.analyze ? { generic_plan: true } : {};
  const typed = { ...implied, ...written };
  const remaining = remainingOptions(toolbar, typed);
  const options = { ...remaining, ...typed };

  const list = prefix?.list;
  const before = optionItems({ ...remaining, ...(list ? implied : typed) });
  const head = `EXPLAIN (${before.map((item) => `${item}, `).join('')}`;
  const listText = list ? statement.text.slice(list.start, list.end) : 'COSTS ' + (options.costs ?? true);
  const tail = `${optionItems(forced)
    .map((item) => `, ${item}`)
    .join('')}) `;
  const bodyStart = prefix?.bodyStart ?? 0;
  const sentBodyStart = head.length + listText.length + tail.length;

  return {
    text: head + listText + tail + statement.text.slice(bodyStart),
    options,
    values: options.generic_plan ? undefined : values,
    missingParameters: missing,
    toScriptOffset(offset) {
      if (offset >= sentBodyStart) return statement.start + bodyStart + offset - sentBodyStart;
      if (!list || offset < head.length) return statement.start;
      return statement.start + Math.min(list.start + offset - head.length, list.end);
    },
  };
}
