import { ReadError } from './errors.ts';

const SIGNATURES: readonly (readonly [string, RegExp])[] = [
  [
    'MySQL or MariaDB',
    /"query_block"\s*:|select_type\b[^\n]{1,200}possible_keys|^\s{0,40}select_type: |-> (?:Table scan on|Index (?:range scan|lookup|scan) on|Covering index|Single-row index|Nested loop (?:inner|left|anti|semi)|Rows fetched before)/m,
  ],
  [
    'CockroachDB',
    /^[\s│└├─]{0,200}• [a-z]|^\s{0,40}(?:distribution: (?:local|full)|vectorized: (?:true|false))\s*$/m,
  ],
  [
    'SQL Server',
    /<ShowPlanXML|\bStmtText\b|\|--(?:Clustered Index|Index (?:Seek|Scan)|Table Scan|Nested Loops|Hash Match|Compute Scalar)/,
  ],
  [
    'SQLite',
    /(?:[|`]--|^\s{0,40}|\d\|)(?:SCAN|SEARCH) (?:TABLE )?\w+(?: AS \w+)?(?: USING |\s*$)|^addr +opcode +p1/m,
  ],
  ['Oracle', /^Plan hash value: \d|\| +Id +\| +Operation +\| +Name/m],
  ['DuckDB', /│ {1,40}(?:SEQ_SCAN|TABLE_SCAN|PROJECTION|HASH_JOIN) /],
];

const POSTGRESQL = /rows=\S{1,40}\s+width=|Node[ -]Type/;

/** Throws when a text is the plan of another database. */
export function refuseOtherDatabases(text: string): void {
  if (POSTGRESQL.test(text)) return;
  for (const [name, signature] of SIGNATURES) {
    const match = signature.exec(text);
    if (!match) continue;
    throw new ReadError(
      `This is a plan from ${name}, not from PostgreSQL.`,
      'Planscope reads what PostgreSQL prints for EXPLAIN (ANALYZE, BUFFERS).',
      text.slice(0, match.index + match[0].trimEnd().length).split('\n').length,
    );
  }
}
