export type NodeFamily =
  'scan' | 'index' | 'join' | 'sort' | 'aggregate' | 'combine' | 'parallel' | 'write' | 'other';

export interface NodeType {
  readonly family: NodeFamily;
  readonly sentence: string;
  /** The property that the text format prints after "on". */
  readonly target?: string;
  /** Sentences for the values of "Strategy". */
  readonly strategies?: Readonly<Record<string, string>>;
}

const tableScan = (family: NodeFamily, sentence: string): NodeType => ({
  family,
  sentence,
  target: 'Relation Name',
});

/** Every node type of PostgreSQL 9.0 to 19, by its name in the structured formats. */
export const NODE_TYPES: ReadonlyMap<string, NodeType> = new Map(
  Object.entries<NodeType>({
    'Seq Scan': tableScan('scan', 'Reads every page of the table in order and tests each row.'),
    'Sample Scan': tableScan('scan', 'Reads a random part of the table, as TABLESAMPLE asks.'),
    'Index Scan': tableScan(
      'index',
      'Finds matching entries in an index and fetches each one’s row from the table.',
    ),
    'Index Only Scan': tableScan(
      'index',
      'Answers from the index alone, and visits the table only for pages that changed since the last VACUUM.',
    ),
    'Bitmap Index Scan': {
      family: 'index',
      sentence: 'Searches an index and marks where the matching rows are, without fetching them.',
    },
    'Bitmap Heap Scan': tableScan(
      'index',
      'Fetches the rows that a bitmap marks, reading each page once and in order.',
    ),
    BitmapAnd: {
      family: 'combine',
      sentence: 'Keeps the rows that all of its bitmaps mark, to combine indexes.',
    },
    BitmapOr: {
      family: 'combine',
      sentence: 'Keeps the rows that any of its bitmaps marks, to serve an OR.',
    },
    'Tid Scan': tableScan('scan', 'Fetches rows directly by their physical address, the ctid.'),
    'Tid Range Scan': tableScan('scan', 'Reads only the pages within a range of physical addresses (ctid).'),
    'Subquery Scan': {
      family: 'scan',
      sentence: 'Passes on a subquery’s rows, filtering or reshaping them.',
    },
    'Function Scan': {
      family: 'scan',
      sentence: 'Runs a function in FROM to its end, stores the rows, and returns them.',
      target: 'Function Name',
    },
    'Table Function Scan': {
      family: 'scan',
      sentence: 'Turns a document into rows, for JSON_TABLE or XMLTABLE.',
      target: 'Table Function Name',
    },
    'Values Scan': { family: 'scan', sentence: 'Returns the rows of a VALUES list.' },
    'CTE Scan': {
      family: 'scan',
      sentence: 'Reads a WITH query’s stored rows, and runs that query further when it needs more.',
      target: 'CTE Name',
    },
    'Named Tuplestore Scan': {
      family: 'scan',
      sentence: 'Reads a trigger’s transition table: the rows that the statement changed.',
      target: 'Tuplestore Name',
    },
    'WorkTable Scan': {
      family: 'scan',
      sentence: 'Reads the rows that the previous round of a recursive query produced.',
      target: 'CTE Name',
    },
    'Foreign Scan': tableScan('scan', 'Gets rows from outside this database through a foreign-data wrapper.'),
    'Custom Scan': tableScan('scan', 'Runs code that an extension provides in place of a built-in node.'),
    'Nested Loop': { family: 'join', sentence: 'Runs its second input once for every row of its first.' },
    'Merge Join': {
      family: 'join',
      sentence: 'Walks two inputs that are sorted on the join key side by side.',
    },
    'Hash Join': {
      family: 'join',
      sentence: 'Looks up each row of its first input in a hash table built from its second.',
    },
    Hash: { family: 'other', sentence: 'Reads all of its input into a hash table for the Hash Join above.' },
    Materialize: {
      family: 'other',
      sentence: 'Stores its input’s rows, so that reading them again is cheap.',
    },
    Memoize: {
      family: 'other',
      sentence: 'Remembers its input’s rows for each lookup key, so that a repeated key skips the lookup.',
    },
    Sort: {
      family: 'sort',
      sentence: 'Reads all of its input and sorts it, on disk if it does not fit in work_mem.',
    },
    'Incremental Sort': {
      family: 'sort',
      sentence: 'Finishes the sort of input that is ordered on the first keys, one small group at a time.',
    },
    Group: {
      family: 'aggregate',
      sentence: 'Returns one row for each group of sorted input, with no aggregates.',
    },
    Aggregate: {
      family: 'aggregate',
      sentence: 'Folds all of its input into one row of aggregate values.',
      strategies: {
        Sorted: 'Aggregates input that is sorted by the group key, and returns each group as it ends.',
        Hashed: 'Keeps one hash-table entry for each group, and returns the groups after the last input row.',
        Mixed: 'Computes several grouping sets in one pass, some by hashing and some from sorted input.',
      },
    },
    WindowAgg: {
      family: 'aggregate',
      sentence: 'Computes window functions over sorted input, keeping every row.',
    },
    Unique: {
      family: 'aggregate',
      sentence: 'Drops each row of sorted input that equals the one before it.',
    },
    SetOp: {
      family: 'combine',
      sentence: 'Computes INTERSECT or EXCEPT by comparing sorted rows.',
      strategies: { Hashed: 'Computes INTERSECT or EXCEPT by counting rows in a hash table.' },
    },
    Append: {
      family: 'combine',
      sentence: 'Returns the rows of each input in turn, for partitions or UNION ALL.',
    },
    'Merge Append': { family: 'combine', sentence: 'Merges sorted inputs into one sorted stream.' },
    'Recursive Union': {
      family: 'combine',
      sentence: 'Runs its first input once, then its second again and again until that returns no rows.',
    },
    Gather: { family: 'parallel', sentence: 'Starts parallel workers and collects their rows in any order.' },
    'Gather Merge': {
      family: 'parallel',
      sentence: 'Starts parallel workers and merges their sorted rows, keeping the order.',
    },
    Limit: { family: 'other', sentence: 'Skips OFFSET rows, returns LIMIT rows, and then stops its input.' },
    LockRows: { family: 'write', sentence: 'Locks each row that passes, for FOR UPDATE or FOR SHARE.' },
    ModifyTable: tableScan(
      'write',
      'Writes its input’s rows to the table and keeps the table’s indexes up to date.',
    ),
    Result: {
      family: 'other',
      sentence:
        'Computes expressions without reading a table, or tests a condition once for its whole input.',
    },
    ProjectSet: {
      family: 'other',
      sentence: 'Calls set-returning functions in the select list, which make several rows of one.',
    },
  }),
);

const UNKNOWN: NodeType = {
  family: 'other',
  sentence: 'This is not one of PostgreSQL’s own node types. An extension or a related database printed it.',
};

export function nodeType(type: string): NodeType {
  return NODE_TYPES.get(type) ?? UNKNOWN;
}
