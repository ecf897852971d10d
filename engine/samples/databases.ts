export const DATABASES = {
  shop: 'A web shop: 8 tables, 150,000 rows',
  empty: 'No tables: bring your own in Setup',
} as const;

export type DatabaseName = keyof typeof DATABASES;
export const DATABASE_NAMES = Object.keys(DATABASES) as readonly DatabaseName[];
