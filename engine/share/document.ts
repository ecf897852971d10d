import * as v from 'valibot';
import { damaged, newerVersion } from './errors.ts';

export const DOCUMENT_VERSION = 1;

export const VIEW_NAMES = [
  'graph',
  'table',
  'flame',
  'totals',
  'findings',
  'whatIf',
  'compare',
  'output',
  'rows',
  'debug',
  'rangeTable',
  'planner',
  'executor',
] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const names = v.record(v.string(), v.string());

/** One of a person's own databases. A new revision is made whenever something is added to it. */
const OWN_DATABASE = { id: v.string(), revision: v.string(), name: v.string() };
export type OwnDatabase = Readonly<Record<keyof typeof OWN_DATABASE, string>>;

/** One side of a comparison. Without a plan, it is the document's own. */
const SIDE = v.object({ title: v.string(), plan: v.optional(v.string()), loggedMs: v.optional(v.number()) });

/** docs/sharing.md describes each field. Released fields never change their meaning: add an upgrade instead. */
const SCHEMA = v.object({
  planscope: v.literal(DOCUMENT_VERSION),
  query: v.optional(v.string(), ''),
  setup: v.optional(v.string(), ''),
  database: v.optional(v.string(), 'shop'),
  ownDatabase: v.optional(
    v.object({
      ...OWN_DATABASE,
      scripts: v.optional(v.array(v.object({ name: v.string(), text: v.string() }))),
    }),
  ),
  isSetupLeftOut: v.optional(v.boolean()),
  options: v.optional(v.string(), 'ANALYZE'),
  parameters: v.optional(names, {}),
  plan: v.optional(v.string()),
  planIndex: v.optional(count),
  loggedMs: v.optional(v.number()),
  warnings: v.optional(v.array(v.string())),
  run: v.optional(
    v.object({
      options: v.string(),
      statement: v.optional(v.tuple([count, count])),
      missingParameters: v.optional(v.array(count)),
      relations: v.optional(names),
      types: v.optional(names),
      hadCoarseClock: v.optional(v.boolean()),
      wasFirstRun: v.optional(v.boolean()),
      timingOverheadMs: v.optional(v.number()),
      executionsMs: v.optional(v.array(v.number())),
      statisticsOnly: v.optional(v.array(v.string())),
    }),
  ),
  comparison: v.optional(v.object({ before: SIDE, after: SIDE })),
  isAnonymized: v.optional(v.boolean()),
  view: v.optional(v.string()),
  metric: v.optional(v.string()),
  format: v.optional(v.string()),
  node: v.optional(v.object({ title: v.string(), occurrence: count })),
});

/** Everything that it takes to show a plan again as it was seen, and to run its query. */
export type PlanDocument = v.InferOutput<typeof SCHEMA>;

export function newDocument(fields: Partial<PlanDocument>): PlanDocument {
  return v.parse(SCHEMA, { ...fields, planscope: DOCUMENT_VERSION });
}

export type Upgrade = (document: Record<string, unknown>) => Record<string, unknown>;

/** The first takes a document from version 1 to 2, the next from 2 to 3, and so on. */
const UPGRADES: readonly Upgrade[] = [];

/** Brings a value to the version after the last upgrade, one version at a time. `what` names it in errors. */
export function upgraded(value: unknown, what: string, upgrades = UPGRADES): Record<string, unknown> {
  const document = value as Record<string, unknown> | null;
  const version = document?.planscope;
  if (!document || typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    throw damaged(what, 'it has no version');
  if (version > upgrades.length + 1) throw newerVersion(what);
  return upgrades
    .slice(version - 1)
    .reduce((older, upgrade, step) => ({ ...upgrade(older), planscope: version + step + 1 }), document);
}

export function validated<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  what: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value);
  if (result.success) return result.output;
  throw damaged(what, `"${v.getDotPath(result.issues[0])}" has the wrong form`);
}

/** The one way in for a document from a link, a file or the history. Throws a ReadError. */
export function readDocument(value: unknown, what: string): PlanDocument {
  return validated(SCHEMA, upgraded(value, what), what);
}

export function parseJsonOf(text: string, what: string): unknown {
  try {
    return JSON.parse(text.trim().replace(/^```\w*|```$/g, ''));
  } catch {
    throw damaged(what, 'it is cut off or was edited');
  }
}

/** Loose, so that a damaged file is called that, and is not searched for a plan. */
const startsAsObject = (text: string): boolean => /^\s*(?:(?:\/\/|#|\/\*|```).*\n\s*)?\{/.test(text);

export const isHistoryFile = (text: string): boolean =>
  startsAsObject(text) && /"planscopeHistory"\s*:/.test(text);

export const isDocumentFile = (text: string): boolean =>
  startsAsObject(text) && /"planscope"\s*:/.test(text) && !isHistoryFile(text);

export const readDocumentFile = (text: string): PlanDocument =>
  readDocument(parseJsonOf(text, 'file'), 'file');

export const writeDocumentFile = (document: PlanDocument): string => `${JSON.stringify(document, null, 2)}\n`;
