import { parseXml } from '@rgrove/parse-xml';
import * as v from 'valibot';
import { ReadError } from '../../read/errors.ts';
import { STATISTICS_START } from '../file-signs.ts';

const VERSION = 1;

const value = v.nullish(v.union([v.string(), v.number(), v.array(v.union([v.string(), v.number()]))]));

/** The columns of pg_stats that are restored, with the types that the restoring functions take them as. */
export const STATISTIC_TYPES = {
  null_frac: 'real',
  avg_width: 'integer',
  n_distinct: 'real',
  most_common_vals: 'text',
  most_common_freqs: 'real[]',
  histogram_bounds: 'text',
  correlation: 'real',
  most_common_elems: 'text',
  most_common_elem_freqs: 'real[]',
  elem_count_histogram: 'real[]',
  range_length_histogram: 'text',
  range_empty_frac: 'real',
  range_bounds_histogram: 'text',
} as const;
export type StatisticName = keyof typeof STATISTIC_TYPES;
export type StatisticValue = v.InferOutput<typeof value>;

const statistics = v.entriesFromList(Object.keys(STATISTIC_TYPES) as StatisticName[], value);
const owner = {
  statistics_schemaname: v.string(),
  statistics_name: v.string(),
  inherited: v.nullish(v.boolean(), false),
};
const count = v.pipe(v.number(), v.finite());

const EXPRESSIONS = v.array(v.object({ ...owner, ...statistics, expr: v.string() }));

const RESULT = v.object({
  version: count,
  collation: v.nullish(v.string()),
  settings: v.record(v.string(), v.string()),
  relations: v.array(
    v.object({
      schema: v.string(),
      name: v.string(),
      kind: v.string(),
      pages: count,
      tuples: count,
      visiblePages: count,
      filePages: count,
      columns: v.array(
        v.object({ attname: v.string(), attnum: count, inherited: v.boolean(), ...statistics }),
      ),
    }),
  ),
  extended: v.array(
    v.object({
      ...owner,
      schemaname: v.string(),
      tablename: v.string(),
      columnNames: v.nullish(v.record(v.string(), v.string()), {}),
      exprs: v.nullish(v.array(v.string()), []),
      n_distinct: v.nullish(v.string()),
      dependencies: v.nullish(v.string()),
      most_common_vals: value,
      most_common_freqs: value,
      most_common_base_freqs: value,
    }),
  ),
  extendedCount: count,
  expressions: v.pipe(
    v.nullish(v.string(), ''),
    v.transform((xml): unknown => JSON.parse((xml && parseXml(xml).root?.text.trim()) || '[]')),
    EXPRESSIONS,
  ),
});

export type StatisticsResult = v.InferOutput<typeof RESULT>;

/** Up to the brace that closes the first one. */
function firstObject(text: string): string {
  let [depth, isInString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') isInString = !isInString;
    else if (isInString) at += char === '\\' ? 1 : 0;
    else if (char === '{') depth++;
    else if (char === '}' && --depth === 0) return text.slice(0, at + 1);
  }
  return text;
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  '"': '"',
  '\\': '\\',
  '/': '/',
};

const ENTITIES: Readonly<Record<string, string>> = { quot: '"', lt: '<', gt: '>', amp: '&' };

/** The value comes as psql prints it, in CSV or HTML, inside a JSON string, or with COPY's backslashes. */
function unwrapped(text: string): string {
  const start = STATISTICS_START.exec(text);
  const [index, quote] = [start?.index, start?.[1]];
  if (quote === '&quot;')
    return unwrapped(
      text.slice(index).replace(/&(quot|lt|gt|amp);/g, (_all, name: string) => ENTITIES[name]!),
    );
  const rest = quote === '""' ? text.slice(index).replaceAll('""', '"') : text.slice(index);
  const isEscaped = /backslash\\?" ?: ?\\?"\\{4}/.test(rest.slice(0, 200));
  return firstObject(
    isEscaped ? rest.replace(/\\([^])/g, (all, char: string) => ESCAPES[char] ?? all) : rest,
  );
}

const SAVE_AGAIN =
  'Save the whole result to a file, for example with: psql -XAt --file=query.sql --output=statistics.json';

/** Throws a ReadError. */
export function readStatisticsResult(text: string): StatisticsResult {
  let result;
  try {
    const json = JSON.parse(unwrapped(text)) as Record<string, unknown>;
    if (Number(json.planscopeStatistics) > VERSION)
      throw new ReadError('These statistics are from a newer version of Planscope.', 'Update Planscope.');
    result = v.safeParse(RESULT, json);
  } catch (error) {
    throw error instanceof ReadError
      ? error
      : new ReadError('The statistics are cut off, or broken across lines.', SAVE_AGAIN);
  }
  if (result.success) return result.output;
  throw new ReadError(
    `In the statistics, "${v.getDotPath(result.issues[0])}" has the wrong form.`,
    SAVE_AGAIN,
  );
}
