import { create } from 'zustand';
import { DATABASE_NAMES, type DatabaseName } from '../../engine/samples/databases.ts';
import { EXAMPLES, type Example } from '../../engine/samples/examples.ts';
import { readOptionList } from '../../engine/sql/explain-syntax.ts';
import { optionItems, type ExplainOptions } from '../../engine/sql/options.ts';
import { readStored, writeStored } from './storage.ts';

/** What the person has typed and chosen. */
export interface Draft {
  readonly query: string;
  readonly setup: string;
  readonly database: DatabaseName;
  readonly options: ExplainOptions;
  /** As typed, by parameter number. */
  readonly parameters: Readonly<Record<string, string>>;
  /** The title of the example whose lesson shows. */
  readonly example: string | undefined;
}

const STORAGE_KEY = 'planscope.draft';
const VERSION = 1;

export function exampleDraft({ sql, title, options }: Example): Omit<Draft, 'setup'> {
  return {
    query: sql,
    database: 'shop',
    options: { analyze: true, ...options },
    parameters: {},
    example: title,
  };
}

const asText = (value: unknown): string => (typeof value === 'string' ? value : '');

function storedDraft(): Draft | undefined {
  const stored = readStored(STORAGE_KEY);
  if (typeof stored?.query !== 'string') return undefined;
  const parameters = Object.entries(stored.parameters ?? {}).map(
    ([number, value]) => [number, asText(value)] as const,
  );
  return {
    query: stored.query,
    setup: asText(stored.setup),
    database: DATABASE_NAMES.find((name) => name === stored.database) ?? 'shop',
    options: readOptionList(asText(stored.options)).options,
    parameters: Object.fromEntries(parameters),
    example: asText(stored.example) || undefined,
  };
}

export const useDraft = create<Draft>(() => storedDraft() ?? { ...exampleDraft(EXAMPLES[0]!), setup: '' });

/** False when the browser would not store it. */
export function saveDraft(): boolean {
  const draft = useDraft.getState();
  return writeStored(STORAGE_KEY, {
    version: VERSION,
    ...draft,
    options: optionItems(draft.options).join(', '),
  });
}
