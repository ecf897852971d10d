import { describe, expect, test } from 'vitest';
import { executionMs } from '../plan/plan.ts';
import { plain, readAll, readOne, rewrittenText, shape, warningsOf } from '../testing/plans.ts';
import { plansToString } from '../write/write.ts';
import { isRunnableSql, readIfPlan } from './classify.ts';
import { describeLines, inReadingOrder, readPlans } from './read.ts';

const COST = '(cost=0.00..1.00 rows=1 width=4)';
const JOIN = `Hash Join  ${COST}
  Hash Cond: (a.id = b.id)
  ->  Seq Scan on a  ${COST}
  ->  Hash  ${COST}
        ->  Seq Scan on b  ${COST}`;

const root = (text) => plain(readOne(text).root.properties);
const thrownBy = (text) => {
  try {
    return readPlans(text);
  } catch (error) {
    return error;
  }
};

test('text gives what it says and nothing more', () => {
  expect(
    root('Index Scan Backward using "I x" on s."T" t (actual rows=2 loops=3)\n  Buffers: shared read=7'),
  ).toEqual({
    'Node Type': 'Index Scan',
    'Scan Direction': 'Backward',
    'Index Name': 'I x',
    'Relation Name': 'T',
    Schema: 's',
    Alias: 't',
    'Actual Rows': 2,
    'Actual Loops': 3,
    'Shared Read Blocks': 7,
  });
});

describe('older and newer versions', () => {
  test.each(['InitPlan 1 (returns $0,$1)', 'InitPlan 1', 'InitPlan expr_1', 'SubPlan 2', 'SubPlan any_1'])(
    '%s',
    (name) => {
      const [subplan] = readOne(`Result  ${COST}\n  ${name}\n    ->  Result  ${COST}`).root.children;
      expect(plain(subplan.properties)).toMatchObject({
        'Subplan Name': name,
        'Parent Relationship': name.split(' ')[0],
      });
    },
  );

  test.each([
    ['read=1.500 write=2.000', { 'I/O Read Time': 1.5, 'I/O Write Time': 2 }],
    ['shared/local read=1.500, temp write=2.000', { 'I/O Read Time': 1.5, 'Temp I/O Write Time': 2 }],
    [
      'shared read=1.500, local read=0.100, temp write=2.000',
      { 'Shared I/O Read Time': 1.5, 'Local I/O Read Time': 0.1 },
    ],
  ])('I/O Timings: %s', (timings, properties) => {
    const text = `Result  ${COST}\n  I/O Timings: ${timings}`;
    expect(root(text)).toMatchObject(properties);
    expect(rewrittenText(readAll(text))).toBe(text);
  });

  test('JIT with the time for deforming set apart', () => {
    const text = `Result  ${COST}\nJIT:\n  Functions: 2\n  Timing: Generation 0.500 ms (Deform 0.100 ms), Emission 1.000 ms, Total 1.500 ms`;
    expect(plain(readOne(text).properties).JIT.Timing).toEqual({
      Generation: { Deform: 0.1, Total: 0.5 },
      Emission: 1,
      Total: 1.5,
    });
    expect(plansToString(readAll(plansToString(readAll(text), 'xml')), 'text')).toBe(text);
  });

  test('Total runtime is the execution time', () => {
    expect(executionMs(readOne(`Result  ${COST}\nTotal runtime: 4.500 ms`))).toBe(4.5);
  });

  test('a worker that is listed twice is one worker', () => {
    const json =
      '{"Plan": {"Node Type": "Sort", "Workers": [{"Worker Number": 0, "Sort Method": "x"}], "Workers": [{"Worker Number": 0, "Actual Loops": 1}]}}';
    expect(root(json).Workers).toEqual([{ 'Worker Number': 0, 'Sort Method': 'x', 'Actual Loops': 1 }]);
  });

  test.each([
    '[{"Plan": {"Node Type": "Result"}, "Range Table": [{"RTI": 1}, "Unprunable RTIs": "1", "Result RTIs": "none"]}]',
    '- Plan: \n    Node Type: "Result"\n  Range Table: \n    - RTI: 1\n    Unprunable RTIs: "1"\n    Result RTIs: "none"',
  ])('version 18.3’s misplaced lists: %s', (text) => {
    expect(plain(readOne(text).properties)).toMatchObject({
      'Range Table': [{ RTI: 1 }],
      'Unprunable RTIs': '1',
    });
  });
});

test('unknown nodes and properties are kept in every format', () => {
  const text = `Gather Motion 3:1  (slice1; segments: 3)  ${COST}
  Merge Key: id
  ->  Custom Scan (ChunkAppend) on metrics  ${COST}
        Chunks excluded during startup: 2`;
  for (const format of ['text', 'json', 'yaml', 'xml']) {
    const { nodes } = readOne(plansToString(readAll(text), format));
    expect(nodes.map(({ properties }) => plain(properties))).toMatchObject([
      { 'Node Type': 'Gather Motion 3:1 (slice1; segments: 3)', 'Merge Key': 'id' },
      { 'Custom Plan Provider': 'ChunkAppend', 'Chunks excluded during startup': 2 },
    ]);
  }
});

test('Citus’s task headings are not nodes', () => {
  const text = `Custom Scan (Citus Adaptive)  ${COST}\n  Task Count: 2\n  ->  Task\n    Node: host=a\n    ->  Seq Scan on t_1  ${COST}\n  ->  Task\n    Node: host=b\n    ->  Seq Scan on t_2  ${COST}`;
  expect(shape(readOne(text).root)).toBe('Custom Scan(Seq Scan, Seq Scan)');
  expect(root(text)).toMatchObject({ Node: 'host=a', 'Node (2)': 'host=b' });
});

test('numbers that a program reprinted get PostgreSQL’s digits back, and large ones keep theirs', () => {
  const json =
    '{"Plan":{"Node Type":"Result","Startup Cost":0,"Total Cost":1e+21,"Plan Rows":1,"Plan Width":4,"Actual Startup Time":0.1,"Actual Total Time":2,"Actual Rows":1,"Actual Loops":1,"Disabled":false},"Query Identifier":-9007199254740993}';
  expect(plansToString(readAll(json), 'text')).toBe(
    'Result  (cost=0.00..1000000000000000000000.00 rows=1 width=4) (actual time=0.100..2.000 rows=1.00 loops=1)\nQuery Identifier: -9007199254740993',
  );
});

test.each([
  ['a bare node', '{"Node Type": "Result"}'],
  ['a driver’s row', '[{"QUERY PLAN": [{"Plan": {"Node Type": "Result"}}]}]'],
  ['JSON in a string', JSON.stringify([{ 'QUERY PLAN': '[{"Plan": {"Node Type": "Result"}}]' }])],
  ['Python’s dict', `[{'Plan': {'Node Type': 'Result', 'Parallel Aware': False}}]`],
  ['Python’s rows', `[('Result  ${COST}',), ('Planning Time: 0.1 ms',)]`],
  ['Ruby’s rows', `=> [{"QUERY PLAN"=>"Result  ${COST}"}]`],
  ['Django’s string', `>>> qs.explain()\n'Result  ${COST}\\nPlanning Time: 0.1 ms'`],
  ['HTML', `<pre>Result  ${COST}</pre>`],
  ['colour codes', `\x1b[1mResult\x1b[0m  ${COST}`],
  [
    'a container’s log',
    `db-1  | LOG:  duration: 1.0 ms  plan:\ndb-1  | \tQuery Text: SELECT 1\ndb-1  | \tResult  ${COST}`,
  ],
  ['a spreadsheet’s rows', `QUERY PLAN;\nResult  ${COST};\nPlanning Time: 0.1 ms;`],
  ['no costs', 'Result'],
])('%s is read', (_, text) => {
  expect(shape(readOne(text).root)).toBe('Result');
  expect(warningsOf(text)).toEqual([]);
});

test.each([
  [
    `shop=# EXPLAIN (ANALYZE)\nshop-# SELECT *\nshop-#   FROM a;\n QUERY PLAN\n-----\n${JOIN}`,
    'SELECT *\n  FROM a',
  ],
  [`=> EXPLAIN for: SELECT "a".* FROM "a"\n QUERY PLAN\n-----\n${JOIN}`, 'SELECT "a".* FROM "a"'],
  [`My query:\n\`\`\`sql\nselect 1\nfrom a\n\`\`\`\nIts plan:\n\`\`\`\n${JOIN}\n\`\`\``, 'select 1\nfrom a'],
  [`${JOIN}\n\nSET x = 1;\nSELECT 2;`, 'SELECT 2'],
  [`SELECT pretty($$\n${JOIN}$$);`, undefined],
])('the query beside a plan is kept: %j', (text, query) => {
  expect(readPlans(text).plans.map((read) => [read.query, read.plan.nodes.length])).toEqual([[query, 4]]);
});

test('a log’s plans are listed slowest first, and a damaged one costs only itself', () => {
  const entry = (ms, body) => `LOG:  duration: ${ms} ms  plan:\n\t${body}\n`;
  const log =
    entry(2, `Result  ${COST}`) +
    entry(5, '{"Plan": {"Node Type": nonsense, "padding to keep it far from the end of the text": 1}}') +
    entry(30, `Result  ${COST}`);
  const { plans, warnings } = readPlans(log);
  expect(inReadingOrder(plans).map(({ plan }) => executionMs(plan))).toEqual([30, 2]);
  expect(warnings).toEqual([{ message: expect.stringContaining('A plan was left out'), lines: [4] }]);
});

test.each([
  [
    'a line that is not understood',
    JOIN.replace('  ->  Hash', '  --More--\n  Send to leader\n  ->  Hash'),
    'not understood',
    [4, 5],
  ],
  ['a missing input', JOIN.split('\n').slice(0, 3).join('\n'), 'Inputs of these nodes are missing', [1]],
  ['a cut-off line', JOIN.slice(0, -10), 'cut off in this line', [5]],
  ['a missing top', `->  Seq Scan on a  ${COST}`, 'starts in the middle', [1]],
  ['lost indentation', JOIN.replace(/^ +/gm, ''), 'guessed', [3, 4, 5]],
  ['a node outside the plan', `${JOIN}\n(5 rows)\nand then ${COST}`, 'fit into no plan', [7]],
])('%s is told with its lines', (_, text, message, lines) => {
  expect(warningsOf(text)).toContainEqual({ message: expect.stringContaining(message), lines });
});

test.each([
  [
    'MySQL',
    '-> Nested loop inner join  (cost=4.95 rows=9) (actual time=0.153..0.200 rows=9 loops=1)\n    -> Table scan on t2  (cost=1.15 rows=9)',
  ],
  ['MySQL', '| id | select_type | table | partitions | type | possible_keys | key |'],
  ['MySQL', '{\n  "query_block": {"select_id": 1}\n}'],
  ['CockroachDB', '  distribution: local\n  vectorized: true\n\n  • scan\n    table: t@t_pkey'],
  ['SQLite', 'QUERY PLAN\n|--SCAN a\n`--SEARCH b USING INDEX i (id=?)'],
  ['SQL Server', '<ShowPlanXML xmlns="http://schemas.microsoft.com/sqlserver/2004/07/showplan">'],
  ['SQL Server', '  |--Clustered Index Scan(OBJECT:([db].[dbo].[t].[pk]))'],
  ['Oracle', 'Plan hash value: 123'],
])('a plan from %s is named', (name, text) => {
  expect(() => readIfPlan(text)).toThrow(name);
});

test.each([
  [
    '\n\n[{"Plan": {\n"Node Type": "Result",,\n"padding to keep it far from the end of the text": 1}}]',
    'JSON is damaged',
    4,
  ],
  ['x\n- Plan: \n    Node Type: "Result"\n      Alias: "a"\n    Filter: "b"', 'YAML is damaged', 4],
  ['<explain>\n<Query><Plan>\n<Node-Type>Result</Node></Plan></Query></explain>', 'XML is damaged', 3],
  ['\nSELECT 1', 'This is SQL', 2],
  ['hello', 'No plan was found', 1],
  [`{"Plan":${'{"Node Type":"Limit","Plans":['.repeat(600)}`, 'nested more than 500', 1],
  [
    Array.from({ length: 600 }, (_, depth) => `${' '.repeat(2 * depth)}->  Limit  ${COST}`).join('\n'),
    'nested more than 500',
    502,
  ],
])('what cannot be read gets a line, a cause and a remedy (%#)', (text, cause, line) => {
  expect(thrownBy(text)).toMatchObject({
    message: expect.stringContaining(cause),
    line,
    remedy: expect.stringMatching(/\w/),
  });
});

test('XML entities are not expanded', () => {
  const xml =
    '<!DOCTYPE explain [<!ENTITY e "x">]>\n<explain><Query><Plan><Node-Type>&e;</Node-Type></Plan></Query></explain>';
  expect(thrownBy(xml).message).toContain('XML is damaged');
});

describe('telling SQL from a plan', () => {
  test.each([
    'SELECT a\nFROM t\nLimit\n10',
    `SELECT data -> 'A', data -> Key FROM t`,
    `SELECT 'Seq Scan on t  ${COST}'`,
    `SELECT '[{"Plan": {"Node Type": "Result"}}]'::json`,
    'Update\n  t SET a = 1',
    '(\n  SELECT 1\n)',
    'selct 1',
    'EXPLAIN SELECT * FROM search USING_x',
  ])('%j is SQL', (sql) => {
    expect(readIfPlan(sql)).toBeUndefined();
  });

  test.each([`SELECT * FROM a;\n/*\n${JOIN}\n*/`, `SELECT $$\n${JOIN}\n$$ FROM a`])(
    '%j is both, and Run runs it',
    (text) => {
      expect(readIfPlan(text).plans).toHaveLength(1);
      expect(isRunnableSql(text)).toBe(true);
    },
  );

  test.each([`EXPLAIN SELECT 1;\n${JOIN}`, `EXPLAIN SELECT 1\n${JOIN}`, `/*\n${JOIN}\n*/`])(
    '%j is not for running',
    (text) => {
      expect(isRunnableSql(text)).toBe(false);
    },
  );
});

test('lines are named as ranges', () => {
  expect([[3], [5, 3, 4, 9]].map(describeLines)).toEqual(['line 3', 'lines 3–5, 9']);
});

test('numbers that a program turned into strings or floats are numbers again', () => {
  const json =
    '{"Plan":{"Node Type":"Result","Startup Cost":"0.5","Total Cost":"1","Plan Rows":1.0,"Plan Width":"4","Alias":"7"}}';
  expect(plansToString(readAll(json), 'text')).toBe('Result on "7"  (cost=0.50..1.00 rows=1 width=4)');
});
