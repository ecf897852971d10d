import type { Plan } from '../../plan/plan.ts';
import { getGroup, getGroups, getText, inlineText, type Group } from '../../plan/value.ts';
import type { OutputBuilder } from '../output.ts';
import { TextContext } from './context.ts';
import { writeJit } from './jit.ts';
import { NODE_VOCABULARY, writeNode } from './node.ts';
import { writeProperties, type BlockWriter, type Vocabulary } from './properties.ts';

const writeSettings: BlockWriter = (context, owner) => {
  const settings = [...(getGroup(owner, 'Settings') ?? [])].map(([name, value]) =>
    value === null ? `${name} = NULL` : `${name} = '${inlineText(value)}'`,
  );
  if (settings.length > 0) context.line(0, `Settings: ${settings.join(', ')}`);
};

/** The heading is printed only when a line follows it. */
const writePlanning: BlockWriter = (context, owner) => {
  context.withPrefix('Planning:\n  ', () =>
    writeProperties(context, NODE_VOCABULARY, getGroup(owner, 'Planning') ?? new Map(), 1),
  );
};

const writeSerialization: BlockWriter = (context, owner) => {
  context.withPrefix('', () =>
    writeProperties(context, NODE_VOCABULARY, getGroup(owner, 'Serialization') ?? new Map(), 1),
  );
};

/**
 * The text format names a trigger's table when the statement had more than one result relation. The structured
 * formats always name it and do not say which case it was, so it is told from the plan.
 */
function hasSeveralResultRelations(plan: Plan, triggers: readonly Group[]): boolean {
  const writers = plan.nodes.filter((node) => node.type === 'ModifyTable').map((node) => node.properties);
  const targets = writers.flatMap((writer) =>
    writer.has('Target Tables') ? getGroups(writer, 'Target Tables') : [writer],
  );
  const only = getText(targets[0], 'Relation Name');
  return targets.length > 1 || triggers.some((trigger) => getText(trigger, 'Relation') !== only);
}

const writeTriggers: BlockWriter = (context, owner) => {
  const triggers = getGroups(owner, 'Triggers');
  const namesTable = context.isFromText || hasSeveralResultRelations(context.plan, triggers);
  for (const trigger of triggers) {
    const { print } = context.printer(trigger);
    const part = (name: string, lead: string): string => (trigger.has(name) ? lead + print(name) : '');
    const namesTrigger = context.isVerbose || context.isFromText || !trigger.has('Constraint Name');
    const subject =
      (namesTrigger ? part('Trigger Name', ' ') : '') +
      part('Constraint Name', ' for constraint ') +
      (namesTable ? part('Relation', ' on ') : '');
    context.line(0, `Trigger${subject}:${part('Time', ' time=')}${part('Calls', ' calls=')}`);
  }
};

const writeRangeTable: BlockWriter = (context, owner) => {
  for (const entry of getGroups(owner, 'Range Table')) {
    const { print } = context.printer(entry);
    const marks =
      (entry.get('Inherited') === true ? ', inherited' : '') +
      (entry.get('In From Clause') === true ? ', in-from-clause' : '');
    context.line(0, `RTI ${print('RTI')} (${print('Kind')}${marks}):`);
    if (entry.has('Subplan')) {
      context.line(
        1,
        `Subplan: ${print('Subplan')}${entry.get('Subplan Is Dummy') === true ? ' (dummy)' : ''}`,
      );
    }
    const written = ['RTI', 'Kind', 'Inherited', 'In From Clause', 'Subplan', 'Subplan Is Dummy'];
    writeProperties(context, NODE_VOCABULARY, entry, 1, written);
  }
};

function advice(name: string): [string, BlockWriter] {
  const write: BlockWriter = (context, owner) => {
    const text = getText(owner, name);
    if (!text) return;
    context.line(0, `${name}:`);
    for (const line of text.replace(/\n$/, '').split('\n')) context.line(1, line);
  };
  return [name, write];
}

const STATEMENT_VOCABULARY: Vocabulary = {
  writeNode: NODE_VOCABULARY.writeNode,
  blocks: new Map<string, BlockWriter>([
    ['Plan', (context) => writeNode(context, context.plan.root, 0)],
    ['Settings', writeSettings],
    ['Planning', writePlanning],
    ['Triggers', writeTriggers],
    ['JIT', writeJit],
    ['Serialization', writeSerialization],
    ['Range Table', writeRangeTable],
    [
      'Total Runtime',
      (context, owner) =>
        context.line(0, `Total runtime: ${context.printer(owner).print('Total Runtime')} ms`),
    ],
    advice('Supplied Plan Advice'),
    advice('Generated Plan Advice'),
  ]),
};

export function writeText(plan: Plan, output: OutputBuilder): void {
  writeProperties(new TextContext(plan, output), STATEMENT_VOCABULARY, plan.properties, 0);
}
