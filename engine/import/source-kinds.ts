/** What a file to import can hold, in the order in which that has to be loaded. */
export const SOURCE_KINDS = ['schema', 'script', 'table', 'statistics'] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];
