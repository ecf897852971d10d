import { PROPERTIES } from './properties.ts';

const names = (list: string): string[] => list.trim().split(/\s*[,\n]\s*/);
const inSection = (section: string): string[] =>
  [...PROPERTIES].filter(([, property]) => property.section === section).map(([name]) => name);

/** No node has all of these, and every node prints those that it has in this order. */
const NODE = [
  ...names(`
    Worker Number, Node Type, Strategy, Partial Mode, Operation, Parent Relationship, Subplan Name, Custom Plan Provider
    Parallel Aware, Async Capable, Scan Direction, Index Name, Relation Name, Function Name, Table Function Name
    CTE Name, Tuplestore Name, Schema, Alias, Join Type, Command, Startup Cost, Total Cost, Plan Rows, Plan Width
    Actual Startup Time, Actual Total Time, Actual Rows, Actual Loops, Disabled, Output, Inner Unique
    Sampling Method, Sampling Parameters, Repeatable Seed, Function Call, Table Function Call, TID Cond, Index Cond
    Recheck Cond, Rows Removed by Index Recheck, Order By, Merge Cond, Hash Cond, Join Filter
    Rows Removed by Join Filter, Sort Key, Presorted Key, Group Key, Group Keys, Hash Keys, Grouping Sets, Window
    Run Condition, Replaces, One-Time Filter, Filter, Hash Buckets, Original Hash Buckets, Hash Batches
    Original Hash Batches, Cache Key, Cache Mode, Estimated Capacity, Estimated Distinct Lookup Keys, Estimated Lookups
    Estimated Hit Percent, Cache Hits, Cache Misses, Cache Evictions, Cache Overflows, Planned Partitions
    HashAgg Batches, Peak Memory Usage, Disk Usage, Rows Removed by Filter, Heap Fetches, Index Searches
    Exact Heap Blocks, Lossy Heap Blocks, Storage, Maximum Storage, Workers Planned, Params Evaluated, Workers Launched
    Single Copy, Sort Method, Sort Space Used, Sort Space Type, Full-sort Groups, Pre-sorted Groups, Group Count
    Sort Methods Used, Sort Space Memory, Sort Space Disk, Average Sort Space Used, Peak Sort Space Used, Foreign File
    Foreign Program, Foreign File Size, Relations, Remote SQL, Batch Size, Target Tables, Conflict Resolution
    Conflict Arbiter Indexes, Conflict Filter, Rows Removed by Conflict Filter, Tuples Inserted, Conflicting Tuples
    Tuples Updated, Tuples Deleted, Tuples Skipped, Average Prefetch Distance, Max Prefetch Distance, Prefetch Capacity
    I/O Count, I/O Waits, Average I/O Size, Average I/Os In Progress, JIT, Time, Output Volume, Format`),
  ...inSection('Buffers'),
  ...names('Memory Used, Memory Allocated, Workers'),
  ...inSection('Internals'),
  ...names('Subplans Removed, Plans'),
];

const ORDERS: Readonly<Record<string, readonly string[]>> = {
  Query: names(`
    Query Text, Query Parameters, Plan, Settings, Query Identifier, Planning, Planning Time, Triggers, JIT, Serialization
    PlannedStmt, Range Table, Unprunable RTIs, Result RTIs, Supplied Plan Advice, Generated Plan Advice, Execution Time
    Total Runtime`),
  Triggers: names('Trigger Name, Constraint Name, Relation, Time, Calls'),
  JIT: names('Functions, Options, Timing'),
  Options: names('Inlining, Optimization, Expressions, Deforming'),
  Timing: names('Generation, Inlining, Optimization, Emission, Total'),
  Generation: names('Deform, Total'),
  'Range Table': names(`
    RTI, Kind, Inherited, In From Clause, Subplan, Subplan Is Dummy, Alias, Eref, Relation, Relation Kind
    Relation Lock Mode, Permission Info Index, Security Barrier, Join Type, JOIN USING Columns, WITH ORDINALITY, CTE Name
    CTE Levels Up, CTE Self-Reference, ENR Name, ENR Tuples, Lateral`),
};

function ranks(order: readonly string[]): Map<string, number> {
  return new Map([...new Set(order)].map((name, index) => [name, index]));
}

const NODE_RANKS = ranks(NODE);
const RANKS = new Map(Object.entries(ORDERS).map(([holder, order]) => [holder, ranks(order)]));

/**
 * Sorts properties as PostgreSQL prints them. `holder` names the property that has them, or is "Query" for the
 * statement. Unknown ones go before the last known name, which keeps a node's children at its end.
 */
export function inPrintOrder<Value>(entries: Iterable<[string, Value]>, holder = 'Plan'): [string, Value][] {
  const known = RANKS.get(holder) ?? NODE_RANKS;
  const rank = (name: string): number => known.get(name) ?? known.size - 1.5;
  return [...entries].toSorted(([a], [b]) => rank(a) - rank(b));
}
