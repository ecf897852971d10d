import { create } from 'zustand';
import { DATABASE_NAMES, type DatabaseName } from '../../engine/samples/databases.ts';
import { EXAMPLES, type Example } from '../../engine/samples/examples.ts';
import type { OwnDatabase, PlanDocument } from '../../engine/share/document.ts';
import { readOptionList } from '../../engine/sql/explain-syntax.ts';
import { optionItems, type ExplainOptions } from '../../engine/sql/options.ts';
import { newId, readStored, writeStored, type Stored } from './storage.ts';

/** What the person has typed and chosen. */
export interface Draft {
  readonly query: string;
  readonly setup: string;
  readonly database: DatabaseName;
  /** Takes the place of `database`, which is then `empty`. */
  readonly ownDatabase: OwnDatabase | undefined;
  readonly options: ExplainOptions;
  /** As typed, by parameter number. */
  readonly parameters: Readonly<Record<string, string>>;
  /** The title of the example whose lesson shows. */
  readonly example: string | undefined;
  /** It came from a link, a file or the history, so none of its SQL runs until Run is pressed. */
  readonly isReceived: boolean;
}

const STORAGE_KEY = 'planscope.draft';
const VERSION = 1;

export function exampleDraft({ sql, title, options }: Example): Omit<Draft, 'setup'> {
  return {
    query: sql,
    database: 'shop',
    ownDatabase: undefined,
    options: { analyze: true, ...options },
    parameters: {},
    example: title,
    isReceived: false,
  };
}

const asText = (value: unknown): string => (typeof value === 'string' ? value : '');

function asOwnDatabase(stored: unknown): OwnDatabase | undefined {
  const { id, revision, name } = (stored ?? {}) as Stored;
  return typeof id === 'string' ? { id, revision: asText(revision), name: asText(name) } : undefined;
}

function asDraft(stored: Stored | undefined): Draft | undefined {
  if (typeof stored?.query !== 'string') return undefined;
  const parameters = Object.entries(stored.parameters ?? {}).map(
    ([number, value]) => [number, asText(value)] as const,
  );
  return {
    query: stored.query,
    setup: asText(stored.setup),
    database: DATABASE_NAMES.find((name) => name === stored.database) ?? 'shop',
    ownDatabase: asOwnDatabase(stored.ownDatabase),
    options: readOptionList(asText(stored.options)).options,
    parameters: Object.fromEntries(parameters),
    example: asText(stored.example) || undefined,
    isReceived: stored.isReceived === true,
  };
}

export function receivedDraft({
  query,
  setup,
  database,
  ownDatabase,
  options,
  parameters,
}: PlanDocument): Draft {
  return asDraft({ query, setup, database, ownDatabase, options, parameters, isReceived: true })!;
}

export function draftFields({ query, setup, database, ownDatabase, options, parameters }: Draft) {
  return { query, setup, database, ownDatabase, options: optionItems(options).join(', '), parameters };
}

/** A reload finds this tab's draft in session storage. A new tab starts from the last draft of any tab. */
const lastOfAnyTab = readStored(STORAGE_KEY);
const ofThisTab = readStored(STORAGE_KEY, 'sessionStorage');
const writer = asText(ofThisTab?.writer) || newId();
let knownRevision = (ofThisTab ?? lastOfAnyTab)?.revision;

export const useDraft = create<Draft>(
  () => asDraft(ofThisTab ?? lastOfAnyTab) ?? { ...exampleDraft(EXAMPLES[0]!), setup: '' },
);

export function setOption(change: ExplainOptions): void {
  useDraft.setState(({ options }) => ({ options: { ...options, ...change } }));
}

/** False when the browser would not store it. Another tab's draft is handed to `rescue` before it is overwritten. */
export function saveDraft(rescue: (draft: Draft, writer: string) => void): boolean {
  const stored = readStored(STORAGE_KEY);
  const other = stored?.revision === knownRevision ? undefined : asDraft(stored);
  if (other) rescue(other, asText(stored?.writer));
  const draft = useDraft.getState();
  const value = {
    version: VERSION,
    ...draft,
    ...draftFields(draft),
    writer,
    revision: (knownRevision = newId()),
  };
  // A draft that is too large to store must not leave an older one to be found in its place.
  const isInTab = writeStored(STORAGE_KEY, value, 'sessionStorage');
  if (!isInTab) writeStored(STORAGE_KEY, null, 'sessionStorage');
  return writeStored(STORAGE_KEY, value) || isInTab;
}
