import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPlan } from '../plan/plan.ts';
import { Decimal, isGroup, isList } from '../plan/value.ts';
import { readPlans } from '../read/read.ts';
import { plansToString } from '../write/write.ts';

export const readAll = (text) => readPlans(text).plans.map(({ plan }) => plan);
export const readOne = (text) => readAll(text)[0];

export function warningsOf(text) {
  const { plans, warnings } = readPlans(text);
  return [...warnings, ...plans.flatMap((plan) => plan.warnings)];
}

/** Text made from a plan's properties alone, where the Output view would copy a text plan's own lines. */
export function rewrittenText(plans) {
  const bare = plans.map(({ properties, source }) =>
    buildPlan(properties, { format: source.format, text: '' }),
  );
  return plansToString(bare, 'text');
}

/** A value as plain objects, for comparing. */
export function plain(value) {
  if (isGroup(value)) return Object.fromEntries([...value].map(([name, item]) => [name, plain(item)]));
  if (isList(value)) return value.map(plain);
  return value instanceof Decimal ? value.value : value;
}

/** The tree, as `Hash Join(Seq Scan, Hash(Seq Scan))`. */
export function shape(node) {
  return node.type + (node.children.length > 0 ? `(${node.children.map(shape).join(', ')})` : '');
}

const CORPUS = process.env.PLANSCOPE_CORPUS;
export const hasCorpus = Boolean(CORPUS) && existsSync(CORPUS);

/** The plan files in a folder of the corpus, by name. */
export function corpusFiles(folder) {
  const names = hasCorpus
    ? readdirSync(join(CORPUS, folder)).filter((name) => /\.(txt|json|yaml|xml|log|out|tsv)$/.test(name))
    : [];
  return new Map(names.map((name) => [name, readFileSync(join(CORPUS, folder, name), 'utf8')]));
}

/** Every plan among the corpus's pastes, with the name of its file. A few pastes are from other databases. */
export function pastedPlans() {
  return [...corpusFiles('pasted')].flatMap(([name, text]) => {
    if (name === 'INDEX.tsv') return [];
    try {
      return readAll(text).map((plan) => [name, plan]);
    } catch (error) {
      if (error.message.includes('not from PostgreSQL')) return [];
      throw error;
    }
  });
}
