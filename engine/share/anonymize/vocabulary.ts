import { COMMAND_WORDS, QUOTED_KEYWORDS } from '../../sql/identifiers.ts';

// What may pass unmasked. All of it is PostgreSQL's own wording.

const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** Words of SQL's syntax, in lower case. */
export const SYNTAX_WORDS = new Set([
  ...QUOTED_KEYWORDS,
  ...COMMAND_WORDS,
  ...words(
    'at columns current escape exclude first following groups last next ordinality path preceding range ties unbounded unknown within zone',
  ),
]);

/** The words of built-in types' names. */
export const TYPE_WORDS = words(`
  bigint bit bool boolean bpchar bytea char character cidr date decimal double float8 inet int int2 int4 int8 integer
  interval json jsonb jsonpath name numeric oid point precision real record regclass regconfig smallint text tid time
  timestamp timestamptz tsquery tsvector uuid varchar varying with without xml zone`);

/** Built-in functions that say how a query works and nothing about whose it is. */
export const PLAIN_FUNCTIONS = words('avg count max min sum rank dense_rank row_number');

/** The names that PostgreSQL gives to what has none. */
export const GIVEN_NAME =
  /^(?:\*(?:VALUES|RESULT|GROUP|SELECT|MERGE)\*(?: \d+|_\d+)?|unnamed_(?:join|subquery)(?:_\d+)?|excluded)$/;

export const SUBPLAN_ID = String.raw`(?:(?:expr|any|all|exists|exists_to_any|array|multiexpr|rowcompare|minmax|setop)_)?\d+`;

const JOIN_TYPES = ['Inner', 'Left', 'Right', 'Full', 'Semi', 'Anti', 'Right Semi', 'Right Anti'];
const SORT_METHODS = ['quicksort', 'top-N heapsort', 'external sort', 'external merge', 'still in progress'];
const LOCK_STRENGTHS = ['', ' FOR KEY SHARE', ' FOR SHARE', ' FOR NO KEY UPDATE', ' FOR UPDATE'];

/** The properties that have a fixed set of values. */
export const CHOICES: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    Strategy: words('Plain Sorted Hashed Mixed'),
    'Partial Mode': words('Simple Partial Finalize'),
    Operation: words('Select Insert Update Delete Merge'),
    'Parent Relationship': words('Outer Inner Member InitPlan SubPlan Subquery child children'),
    'Scan Direction': words('Forward Backward NoMovement'),
    'Join Type': new Set(JOIN_TYPES),
    Command: new Set(['Intersect', 'Intersect All', 'Except', 'Except All']),
    'Cache Mode': words('logical binary'),
    'Conflict Resolution': new Set([
      'NOTHING',
      'UPDATE',
      ...LOCK_STRENGTHS.map((strength) => `SELECT${strength}`),
    ]),
    'Sort Method': new Set(SORT_METHODS),
    'Sort Methods Used': new Set(SORT_METHODS),
    'Sort Space Type': words('Memory Disk'),
    Storage: words('Memory Disk'),
    Format: words('text binary'),
    'Sampling Method': words('system bernoulli'),
    'Table Function Name': words('xmltable json_table'),
    'Command Type': words('select insert update delete merge utility nothing unknown'),
    'Elided Node Type': words('Append MergeAppend SubqueryScan'),
    Kind: words('relation subquery join function tablefunc values cte namedtuplestore result group'),
    'Relation Kind': words('relation view matview foreign_table partitioned_table sequence'),
    'Relation Lock Mode': words('AccessShareLock RowShareLock RowExclusiveLock'),
  }),
);

/** The planner's settings, but for search_path, which holds names. */
export const SETTINGS = words(`
  constraint_exclusion cpu_index_tuple_cost cpu_operator_cost cpu_tuple_cost cursor_tuple_fraction
  debug_parallel_query effective_cache_size effective_io_concurrency enable_async_append enable_bitmapscan
  enable_distinct_reordering enable_eager_aggregate enable_gathermerge enable_group_by_reordering
  enable_hashagg enable_hashjoin enable_incremental_sort enable_indexonlyscan enable_indexscan
  enable_material enable_memoize enable_mergejoin enable_nestloop enable_parallel_append
  enable_parallel_hash enable_partition_pruning enable_partitionwise_aggregate enable_partitionwise_join
  enable_presorted_aggregate enable_self_join_elimination enable_seqscan enable_sort enable_tidscan
  from_collapse_limit geqo geqo_effort geqo_generations geqo_pool_size geqo_seed geqo_selection_bias
  geqo_threshold hash_mem_multiplier jit jit_above_cost jit_inline_above_cost jit_optimize_above_cost
  join_collapse_limit maintenance_io_concurrency max_parallel_workers max_parallel_workers_per_gather
  min_eager_agg_group_size min_parallel_index_scan_size min_parallel_table_scan_size
  parallel_leader_participation parallel_setup_cost parallel_tuple_cost plan_cache_mode random_page_cost
  recursive_worktable_factor seq_page_cost temp_buffers work_mem`);

export const SETTING_VALUE =
  /^(?:on|off|auto|partition|regress|force_(?:generic|custom)_plan|-?[\d.]+(?:e[+-]\d+)?(?:[kMGT]?B)?)$/;
