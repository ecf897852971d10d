import { describe, expect, test } from 'vitest';
import { executionMs } from '../plan/plan.ts';
import { FORMATS } from '../sql/options.ts';
import {
  corpusFiles,
  hasCorpus,
  readAll,
  readOne,
  rewrittenText,
  shape,
  warningsOf,
} from '../testing/plans.ts';
import { plansToString } from '../write/write.ts';

const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const nodeCount = (plans) => plans.reduce((sum, plan) => sum + plan.nodes.length, 0);
/** Only spaces and quotes differ between a pasted plan and the plan itself. */
const squeezed = (text) => text.replace(/[\s"']/g, '');

describe.skipIf(!hasCorpus)('the corpus in PLANSCOPE_CORPUS', () => {
  const pasted = corpusFiles('pasted');
  const labels = (pasted.get('INDEX.tsv') ?? '')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t'));
  pasted.delete('INDEX.tsv');
  const others = [...corpusFiles('pg-explain'), ...corpusFiles('self-time')];
  const regress = [...corpusFiles('regress')];
  const readable = [...pasted, ...others, ...regress].filter(([name]) => !name.includes('negative'));

  test.each(labels.filter(([name]) => !name.includes('negative')))(
    '%s has its labelled nodes and time',
    (name, _url, _what, nodes, ms) => {
      const plan = readOne(pasted.get(name));
      expect([plan.nodes.length, executionMs(plan)]).toEqual([Number(nodes), ms ? Number(ms) : undefined]);
    },
  );

  test.each([...pasted].filter(([name]) => name.includes('negative')))('%s is refused by name', (_, text) => {
    expect(() => readOne(text)).toThrow('CockroachDB');
  });

  test.each(others)('%s has a node for each arrow or node type', (_, text) => {
    const roots = Number(!/^\s*->/.test(text));
    expect(nodeCount(readAll(text))).toBe(
      count(text, /Node Type|<Node-Type/g) || count(text, /^["' ]*->  /gm) + roots,
    );
  });

  test.each(regress)(
    '%s gives every plan, each of which the writer makes again from its properties',
    (_, text) => {
      const plans = readAll(text);
      const textPlans = plans.filter((plan) => plan.source.format === 'text');
      expect(warningsOf(text)).toEqual([]);
      expect(plans.length).toBeGreaterThanOrEqual(count(text, /^ *QUERY PLAN *$/gm));
      expect(nodeCount(plans)).toBe(count(text, /^ *->  |Node Type"?: "|<Node-Type>/gm) + textPlans.length);
      for (const plan of textPlans) expect(rewrittenText([plan])).toBe(plan.source.text);
    },
  );

  test.each(readable)('%s is unchanged as text, and the same tree in every format', (_, text) => {
    const input = squeezed(text.replaceAll('\\n', '\n'));
    for (const plan of readAll(text)) {
      const changed =
        plan.source.format === 'text' && !input.includes(squeezed(plansToString([plan], 'text')));
      expect(changed, plan.source.text).toBe(false);
      for (const format of FORMATS)
        expect(shape(readOne(plansToString([plan], format)).root)).toBe(shape(plan.root));
    }
  });
});
