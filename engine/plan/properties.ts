export type PropertyKind = 'text' | 'boolean' | 'number' | 'list' | 'group' | 'groups';
export type Unit = 'ms' | 'kB' | 'bytes' | 'blocks' | '%';
export type Section = 'Node' | 'Conditions' | 'Estimated' | 'Actual' | 'Buffers' | 'Internals';

export interface Property {
  readonly kind: PropertyKind;
  readonly section: Section;
  readonly help: string;
  readonly unit?: Unit;
  /** The digits that PostgreSQL prints after the point. */
  readonly decimals?: number;
  /** The XML element of a list's members, or of a group whose element is not its name. */
  readonly element?: string;
  /** The pg_overexplain option that prints it. */
  readonly option?: 'debug' | 'range_table';
}

type Entry = Omit<Property, 'section'>;

const text = (help = ''): Entry => ({ kind: 'text', help });
const flag = (help = ''): Entry => ({ kind: 'boolean', help });
const list = (help = ''): Entry => ({ kind: 'list', help });
const group = (help = '', element?: string): Entry => ({ kind: 'group', help, element });
const groups = (element: string, help = ''): Entry => ({ kind: 'groups', help, element });
const count = (help = '', unit?: Unit): Entry => ({ kind: 'number', help, unit });
const fixed = (decimals: number, help = '', unit?: Unit): Entry => ({ kind: 'number', help, decimals, unit });
const ms = (help = ''): Entry => fixed(3, help, 'ms');

function section(
  name: Section,
  entries: Record<string, Entry>,
  option?: Property['option'],
): [string, Property][] {
  return Object.entries(entries).map(([key, entry]) => [key, { ...entry, section: name, option }]);
}

const NODE = section('Node', {
  'Node Type': text(),
  Strategy: text('Whether rows are matched up by sorting or by hashing.'),
  'Partial Mode': text('Partial nodes aggregate one share of the rows; a Finalize node combines the shares.'),
  Operation: text(),
  'Parent Relationship': text('Which input of its parent this node is.'),
  'Subplan Name': text('The name by which expressions cite this plan.'),
  'Custom Plan Provider': text(),
  'Parallel Aware': flag('Whether the processes that run this node divide its work among them.'),
  'Async Capable': flag('Whether it can run while its siblings do.'),
  'Scan Direction': text(),
  'Index Name': text(),
  'Relation Name': text(),
  'Function Name': text(),
  'Table Function Name': text(),
  'CTE Name': text('The WITH query that is read.'),
  'Tuplestore Name': text(),
  Schema: text(),
  Alias: text('The name that the query gives it.'),
  'Join Type': text('Which rows without a match are kept.'),
  Command: text(),
  Disabled: flag('An enable_* setting or advice forbids this node, but the planner had no other way.'),
  'Inner Unique': flag('At most one inner row can match, so the search stops at the first.'),
  'Single Copy': flag('One worker runs the plan below, alone.'),
  Replaces: text('What the planner proved to be empty or replaced by a shortcut.'),
  'Cache Mode': text('Whether keys are compared by their operator (logical) or bit by bit (binary).'),
  'Sampling Method': text(),
  'Sampling Parameters': list(),
  'Repeatable Seed': text(),
  'Conflict Resolution': text('What ON CONFLICT does.'),
  'Conflict Arbiter Indexes': list('The indexes that detect a conflict.'),
  'Target Tables': groups('Target Table', 'The partitions or child tables that may be written.'),
  'Subplans Removed': count('Partitions that were pruned when the executor started.'),
  'Foreign File': text(),
  'Foreign Program': text(),
  'Foreign File Size': count('', 'bytes'),
  Relations: text('The join or aggregate that the remote server does.'),
  'Batch Size': count(),
  Plans: groups('Plan'),
});

const CONDITIONS = section('Conditions', {
  Output: list('The columns that the node returns.'),
  Filter: text('Tested on each row after it was read.'),
  'Index Cond': text('Searched for in the index.'),
  'Recheck Cond': text('Tested again where the bitmap knows only the page, not the row.'),
  'TID Cond': text(),
  'Order By': text('The distance by which the index returns rows.'),
  'Hash Cond': text('The keys that are hashed and matched.'),
  'Merge Cond': text('The keys that both inputs are sorted on.'),
  'Join Filter': text('Tested on each pair of rows that the join forms.'),
  'One-Time Filter': text('Tested once; when it is false, the input never runs.'),
  'Run Condition': text('Once this is false, the window function stops.'),
  'Conflict Filter': text(),
  'Sort Key': list(),
  'Presorted Key': list('The keys that the input is already sorted on.'),
  'Group Key': list(),
  'Grouping Sets': groups('Grouping Set'),
  'Group Keys': groups('Group Key'),
  'Hash Keys': groups('Hash Key'),
  'Cache Key': text('The values that rows are remembered by.'),
  Window: text(),
  'Function Call': text(),
  'Table Function Call': text(),
  'Remote SQL': text('What is sent to the remote server.'),
  'Params Evaluated': list('InitPlan results that are computed before the workers start.'),
});

const ESTIMATED = section('Estimated', {
  'Startup Cost': fixed(2, 'The planner’s cost up to the first row. Reading one page in sequence costs 1.'),
  'Total Cost': fixed(2, 'The planner’s cost for all rows of one loop, with its inputs.'),
  'Plan Rows': count('Rows that the planner expects from one loop.'),
  'Plan Width': count('The expected size of a row.', 'bytes'),
  'Workers Planned': count(),
  'Planned Partitions': count('The parts that the planner expects the groups to spill into.'),
  'Estimated Capacity': count('Cache entries that are expected to fit in memory.'),
  'Estimated Distinct Lookup Keys': count(),
  'Estimated Lookups': count(),
  'Estimated Hit Percent': fixed(2, '', '%'),
});

const ACTUAL = section('Actual', {
  'Actual Startup Time': ms('Time to the first row, averaged over the loops.'),
  'Actual Total Time': ms('Time to the last row, with its inputs, averaged over the loops.'),
  'Actual Rows': count('Rows returned, averaged over the loops.'),
  'Actual Loops': count('How often the node was started, in all processes together.'),
  'Rows Removed by Filter': count('Averaged over the loops.'),
  'Rows Removed by Join Filter': count('Averaged over the loops.'),
  'Rows Removed by Index Recheck': count('Averaged over the loops.'),
  'Rows Removed by Conflict Filter': count('Averaged over the loops.'),
  'Heap Fetches': count('Rows for which the table had to be visited after all. VACUUM lowers it.'),
  'Index Searches': count('Descents from the index’s root, in all loops.'),
  'Exact Heap Blocks': count('Pages for which the bitmap knew the rows.'),
  'Lossy Heap Blocks': count('Pages on which every row had to be tested.'),
  'Workers Launched': count(),
  Workers: groups('Worker', 'What each parallel worker did. The leader has no entry.'),
  'Worker Number': count(),
  'Sort Method': text('"external" means that the rows did not fit in work_mem.'),
  'Sort Space Used': count('', 'kB'),
  'Sort Space Type': text(),
  'Full-sort Groups': group('Batches that were sorted on all keys.', 'Incremental Sort Groups'),
  'Pre-sorted Groups': group(
    'Batches that were sorted on the remaining keys only.',
    'Incremental Sort Groups',
  ),
  'Group Count': count(),
  'Sort Methods Used': list(),
  'Sort Space Memory': group('', 'Sort Space'),
  'Sort Space Disk': group('', 'Sort Space'),
  'Average Sort Space Used': count('', 'kB'),
  'Peak Sort Space Used': count('', 'kB'),
  'Hash Buckets': count(),
  'Original Hash Buckets': count('What the planner’s estimate called for.'),
  'Hash Batches': count('More than 1 means that the table did not fit in memory.'),
  'Original Hash Batches': count('What the planner’s estimate called for.'),
  'HashAgg Batches': count('More than 1 means that the groups did not fit in memory.'),
  'Cache Hits': count(),
  'Cache Misses': count('Lookups that had to run the input.'),
  'Cache Evictions': count('Entries that were dropped to make room.'),
  'Cache Overflows': count('Entries that were too large to keep.'),
  'Peak Memory Usage': count('', 'kB'),
  'Disk Usage': count('', 'kB'),
  Storage: text('Where the stored rows were kept.'),
  'Maximum Storage': count('', 'kB'),
  'Tuples Inserted': count(),
  'Tuples Updated': count(),
  'Tuples Deleted': count(),
  'Tuples Skipped': count(),
  'Conflicting Tuples': count(),
});

const BUFFERS = section('Buffers', {
  'Shared Hit Blocks': count('Pages found in shared buffers, with the inputs’.', 'blocks'),
  'Shared Read Blocks': count('Pages read from the operating system, with the inputs’.', 'blocks'),
  'Shared Dirtied Blocks': count('Pages that were changed.', 'blocks'),
  'Shared Written Blocks': count('Pages written out to make room or to extend a table.', 'blocks'),
  'Local Hit Blocks': count('Pages of temporary tables found in memory.', 'blocks'),
  'Local Read Blocks': count('Pages of temporary tables read.', 'blocks'),
  'Local Dirtied Blocks': count('Pages of temporary tables changed.', 'blocks'),
  'Local Written Blocks': count('Pages of temporary tables written.', 'blocks'),
  'Temp Read Blocks': count('Pages read back from files that a sort or hash spilled to.', 'blocks'),
  'Temp Written Blocks': count('Pages that a sort or hash spilled to files.', 'blocks'),
  'I/O Read Time': ms(),
  'I/O Write Time': ms(),
  'Shared I/O Read Time': ms(),
  'Shared I/O Write Time': ms(),
  'Local I/O Read Time': ms(),
  'Local I/O Write Time': ms(),
  'Temp I/O Read Time': ms(),
  'Temp I/O Write Time': ms(),
  'Average Prefetch Distance': fixed(3, 'How many pages ahead the scan asked for.'),
  'Max Prefetch Distance': count(),
  'Prefetch Capacity': count(),
  'I/O Count': count('Read requests.'),
  'I/O Waits': count('Read requests that the scan had to wait for.'),
  'Average I/O Size': fixed(3, 'Pages in a read request.'),
  'Average I/Os In Progress': fixed(3),
  'WAL Records': count(),
  'WAL FPI': count('Whole pages logged on their first change after a checkpoint.'),
  'WAL Bytes': count('', 'bytes'),
  'WAL FPI Bytes': count('', 'bytes'),
  'WAL Buffers Full': count('How often the WAL buffers had to be written to make room.'),
});

const STATEMENT = section('Node', {
  Plan: group(),
  'Query Text': text(),
  'Query Parameters': text(),
  'Query Identifier': count('The hash that pg_stat_statements knows the query by.'),
  Settings: group('Planner settings that differ from their defaults.'),
  Planning: group('What planning itself read and allocated.'),
  'Memory Used': count('', 'kB'),
  'Memory Allocated': count('', 'kB'),
  'Planning Time': ms(),
  'Execution Time': ms(),
  'Total Runtime': ms(),
  Triggers: groups('Trigger'),
  'Trigger Name': text(),
  'Constraint Name': text(),
  Time: ms(),
  Calls: count(),
  JIT: group('Expressions that were compiled to machine code.'),
  Functions: count(),
  Options: group(),
  Timing: group(),
  ...Object.fromEntries(
    ['Generation', 'Deform', 'Inlining', 'Optimization', 'Emission', 'Total'].map((name) => [name, ms()]),
  ),
  Serialization: group('Converting the rows for a client.'),
  'Output Volume': count('', 'kB'),
  Format: text(),
  'Supplied Plan Advice': text('The advice that was given, and whether it was followed.'),
  'Generated Plan Advice': text('Set pg_plan_advice.advice to this to get the same plan again.'),
});

const DEBUG = section(
  'Internals',
  {
    'Disabled Nodes': count(
      'Nodes in this subtree that a setting forbids. The planner prefers the plan with the fewest, whatever it costs.',
    ),
    'Parallel Safe': flag('Whether this subtree could run inside a parallel worker.'),
    'Plan Node ID': count(
      'The node’s number within the statement. Parallel workers find shared state by it.',
    ),
    extParam: text('Parameters that are set outside this subtree and read inside it.'),
    allParam: text(
      'Every parameter that affects this subtree. When one changes, the node must be scanned again.',
    ),
    PlannedStmt: group(),
    'Command Type': text('The kind of statement that the executor runs.'),
    Flags: text('What the planner noted about the statement as a whole.'),
    'Subplans Needing Rewind': text(
      'Subplans, by number, that are expected to be run again from their start.',
    ),
    'Relation OIDs': text(
      'The relations that the plan depends on. A change to one makes a cached plan invalid.',
    ),
    'Executor Parameter Types': text(
      'The type of each parameter that nodes pass among themselves, from number 0 on.',
    ),
    'Parse Location': text('Where the statement stands in the text that was sent.'),
  },
  'debug',
);

const RANGE_TABLE = section(
  'Internals',
  {
    'Scan RTI': count('The range table entry that this node scans.'),
    'Scan RTIs': text('The range table entries that this node scans.'),
    'Nominal RTI': count('The entry for the table that the statement names as its target.'),
    'Exclude Relation RTI': count('The entry for ON CONFLICT’s EXCLUDED row; 0 when there is none.'),
    'Append RTIs': text('The partitioned tables or UNION ALL queries that this node puts together.'),
    'Child Append RTIs': text('Inner partitioned tables whose own Append was merged into this one.'),
    RTIs: text('The entries that this Result stands in for.'),
    'Elided Nodes': groups(
      'Elided Node',
      'Nodes that stood here and were removed because they had nothing to do.',
    ),
    'Elided Node Type': text(),
    'Elided Node RTIs': text('The entries of a node that was removed because it had nothing to do.'),
    'Elided Node Child Append RTIs': text('Inner partitioned tables of an Append that was removed.'),
    'Range Table': groups('Range Table Entry'),
    'Unprunable RTIs': text('Relations that cannot be pruned when the executor starts.'),
    'Result RTIs': text('Relations that the statement writes to.'),
  },
  'range_table',
);

const RANGE_TABLE_ENTRY = section('Internals', {
  RTI: count('The entry’s number, by which nodes and expressions cite it.'),
  Kind: text('What sort of row source it is.'),
  Inherited: flag('Whether its partitions or child tables are included.'),
  'In From Clause': flag('Whether the query lists it in FROM.'),
  Subplan: text('The subquery that the entry comes from.'),
  'Subplan Is Dummy': flag('Whether that subquery was proved empty and never planned.'),
  Eref: text('The table name and column names that are in effect.'),
  Relation: text('The table or view.'),
  'Relation Kind': text('Its relkind in pg_class.'),
  'Relation Lock Mode': text('The lock that the statement holds on it.'),
  'Permission Info Index': count('Its place in the list of permissions that are checked before the run.'),
  'Security Barrier': flag('Whether outer conditions are kept from being pushed into it.'),
  'JOIN USING Columns': count('Columns that USING or NATURAL merges.'),
  'WITH ORDINALITY': flag('Whether a row-number column is added.'),
  'CTE Levels Up': count('How many query levels further out the WITH query is defined.'),
  'CTE Self-Reference': flag('Whether this is a recursive query’s reference to itself.'),
  'ENR Name': text('The transition table’s name.'),
  'ENR Tuples': count('The transition table’s rows.'),
  Lateral: flag('Whether it may refer to the entries before it.'),
});

/** What we know of each property that PostgreSQL prints, by its name in JSON. */
export const PROPERTIES: ReadonlyMap<string, Property> = new Map(
  [NODE, CONDITIONS, ESTIMATED, ACTUAL, BUFFERS, STATEMENT, DEBUG, RANGE_TABLE, RANGE_TABLE_ENTRY].flat(),
);

export const BUFFER_SCOPES = ['Shared', 'Local', 'Temp'] as const;

export const STATEMENT_FLAGS: ReadonlyMap<string, string> = new Map([
  ['hasReturning', 'The statement writes rows and also returns them.'],
  ['hasModifyingCTE', 'A WITH query inserts, updates or deletes.'],
  ['canSetTag', 'This statement sets the command tag that the client gets, such as SELECT 5.'],
  ['transientPlan', 'The plan must be made again once older transactions end, as it skipped a new index.'],
  ['dependsOnRole', 'The plan is valid only for the current role.'],
  ['parallelModeNeeded', 'The executor must enter parallel mode.'],
]);
