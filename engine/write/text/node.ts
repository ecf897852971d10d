import { nodeTitle, TARGET_PROPERTIES, targetName } from '../../plan/naming.ts';
import { wasNeverExecuted, type PlanNode } from '../../plan/plan.ts';
import { getGroup, getGroups, getList, getText, inlineText, type Group } from '../../plan/value.ts';
import type { TextContext } from './context.ts';
import { writeJit } from './jit.ts';
import { writeProperties, type BlockWriter, type Vocabulary } from './properties.ts';

const TARGET = [...TARGET_PROPERTIES, 'Schema', 'Alias'];

/** What the first line holds, or the shape of the tree says. */
const IN_HEADLINE = [
  ...TARGET,
  'Node Type',
  'Strategy',
  'Partial Mode',
  'Operation',
  'Parent Relationship',
  'Subplan Name',
  'Custom Plan Provider',
  'Parallel Aware',
  'Async Capable',
  'Scan Direction',
  'Index Name',
  'Join Type',
  'Command',
  'Startup Cost',
  'Total Cost',
  'Plan Rows',
  'Plan Width',
  'Plans',
  'Actual Startup Time',
  'Actual Total Time',
  'Actual Rows',
  'Actual Loops',
];

function headline(context: TextContext, node: PlanNode): string {
  const { print, group } = context.printer(node.properties);
  let text = nodeTitle(node);
  if (group.has('Total Cost')) {
    text += `  (cost=${print('Startup Cost')}..${print('Total Cost')} rows=${print('Plan Rows')} width=${print('Plan Width')})`;
  }
  if (wasNeverExecuted(node)) return `${text} (never executed)`;
  if (!group.has('Actual Rows')) return text;
  const time = group.has('Actual Total Time')
    ? `time=${print('Actual Startup Time')}..${print('Actual Total Time')} `
    : '';
  return `${text} (actual ${time}rows=${print('Actual Rows')} loops=${print('Actual Loops')})`;
}

function sortGroups(name: string): BlockWriter {
  return (context, owner, indent) => {
    const groups = getGroup(owner, name) ?? new Map();
    const methods = getList(groups, 'Sort Methods Used');
    let text = `${name}: ${context.printer(groups).print('Group Count')}`;
    text += `  Sort Method${methods.length > 1 ? 's' : ''}: ${inlineText(methods)}`;
    for (const place of ['Memory', 'Disk']) {
      const space = getGroup(groups, `Sort Space ${place}`);
      if (!space) continue;
      const { print } = context.printer(space);
      text += `  Average ${place}: ${print('Average Sort Space Used')}kB  Peak ${place}: ${print('Peak Sort Space Used')}kB`;
    }
    context.line(indent, text);
  };
}

const writeWorkers: BlockWriter = (context, owner, indent) => {
  for (const worker of getGroups(owner, 'Workers')) {
    const prefix = `${'  '.repeat(indent)}Worker ${context.printer(worker).print('Worker Number')}:  `;
    context.withPrefix(prefix, () =>
      writeProperties(context, NODE_VOCABULARY, worker, indent + 1, ['Worker Number']),
    );
  }
};

const writeGroupingSets: BlockWriter = (context, owner, indent) => {
  for (const set of getGroups(owner, 'Grouping Sets')) {
    const isSorted = set.has('Sort Key');
    if (isSorted) context.line(indent, `Sort Key: ${context.printer(set).print('Sort Key')}`);
    for (const label of ['Hash Key', 'Group Key']) {
      for (const key of getList(set, `${label}s`)) {
        context.line(indent + Number(isSorted), `${label}: ${inlineText(key) || '()'}`);
      }
    }
  }
};

/** A target that a foreign-data wrapper prints something for is a foreign table. */
const writeTargetTables: BlockWriter = (context, owner, indent) => {
  for (const target of getGroups(owner, 'Target Tables')) {
    const isForeign = target.has('Remote SQL') || target.get('Foreign') === true;
    context.line(
      indent,
      `${isForeign ? 'Foreign ' : ''}${getText(owner, 'Operation') ?? '???'} on ${targetName(target) ?? '???'}`,
    );
    writeProperties(context, NODE_VOCABULARY, target, indent + 1, [...TARGET, 'Foreign']);
  }
};

const writeSampling: BlockWriter = (context, owner, indent) => {
  const { print } = context.printer(owner);
  const seed = owner.has('Repeatable Seed') ? ` REPEATABLE (${print('Repeatable Seed')})` : '';
  context.line(indent, `Sampling: ${print('Sampling Method')} (${print('Sampling Parameters')})${seed}`);
};

const writeElidedNodes: BlockWriter = (context, owner, indent) => {
  for (const elided of getGroups(owner, 'Elided Nodes'))
    writeProperties(context, NODE_VOCABULARY, elided, indent);
};

const writeInnerUnique: BlockWriter = (context, owner, indent) => {
  const printer = context.printer(owner);
  if ((context.isVerbose || context.isFromText) && printer.isWorthPrinting('Inner Unique')) {
    context.line(indent, `Inner Unique: ${printer.print('Inner Unique')}`);
  }
};

export function writeNode(context: TextContext, node: PlanNode, outerIndent: number): void {
  context.output.within(node.id, () => {
    let indent = outerIndent;
    const subplanName = getText(node.properties, 'Subplan Name');
    if (subplanName !== undefined) context.line(indent++, subplanName);
    context.line(indent, (indent > 0 ? '->  ' : '') + headline(context, node));
    indent += indent > 0 ? 3 : 1;
    writeProperties(context, NODE_VOCABULARY, node.properties, indent, IN_HEADLINE);
    for (const child of getGroups(node.properties, 'Plans'))
      NODE_VOCABULARY.writeNode(context, child, indent);
  });
}

export const NODE_VOCABULARY: Vocabulary = {
  blocks: new Map<string, BlockWriter>([
    ['Workers', writeWorkers],
    ['Full-sort Groups', sortGroups('Full-sort Groups')],
    ['Pre-sorted Groups', sortGroups('Pre-sorted Groups')],
    ['Grouping Sets', writeGroupingSets],
    ['Target Tables', writeTargetTables],
    ['Sampling Method', writeSampling],
    ['Sampling Parameters', () => {}],
    ['Repeatable Seed', () => {}],
    ['Elided Nodes', writeElidedNodes],
    ['Inner Unique', writeInnerUnique],
    ['JIT', writeJit],
  ]),
  writeNode(context, group: Group, indent) {
    const node = context.nodeOf(group);
    if (node) writeNode(context, node, indent);
    return node !== undefined;
  },
};
