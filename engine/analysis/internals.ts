import type { Plan, PlanNode } from '../plan/plan.ts';
import {
  getGroup,
  getGroups,
  getNumber,
  getText,
  inlineText,
  type Group,
  type Value,
} from '../plan/value.ts';

/** The numbers in a set or list as pg_overexplain prints it: `0 1`, `3 (4 5)`, `none`. */
export function numbersIn(value: Value | undefined): number[] {
  return value === undefined ? [] : (inlineText(value).match(/\d+/g) ?? []).map(Number);
}

export interface ExecutorParameter {
  readonly number: number;
  /** 0 for a parameter that carries no value and only signals a rescan or shares state. */
  readonly typeOid: number | undefined;
  /** The nodes that must be scanned again when it changes. */
  readonly dependents: ReadonlySet<PlanNode>;
}

export function executorParameters(plan: Plan): ExecutorParameter[] {
  const types = numbersIn(getGroup(plan.properties, 'PlannedStmt')?.get('Executor Parameter Types'));
  const dependents = new Map<number, Set<PlanNode>>(types.map((_, number) => [number, new Set()]));
  for (const node of plan.nodes) {
    for (const number of ['extParam', 'allParam'].flatMap((name) => numbersIn(node.properties.get(name)))) {
      dependents.set(number, (dependents.get(number) ?? new Set<PlanNode>()).add(node));
    }
  }
  return [...dependents]
    .map(([number, nodes]) => ({ number, typeOid: types[number], dependents: nodes }))
    .toSorted((a, b) => a.number - b.number);
}

export interface Citation {
  readonly node: PlanNode;
  /** Such as "Scan RTI". */
  readonly property: string;
  readonly rti: number;
}

export function citationsOf(node: PlanNode): Citation[] {
  return [node.properties, ...getGroups(node.properties, 'Elided Nodes')].flatMap((group) =>
    [...group]
      .filter(([property]) => /\bRTIs?$/.test(property))
      // 0 stands for no entry.
      .flatMap(([property, value]) =>
        numbersIn(value).flatMap((rti) => (rti > 0 ? { node, property, rti } : [])),
      ),
  );
}

export interface RangeTableEntry {
  readonly rti: number;
  readonly name: string;
  readonly fields: Group;
  readonly citations: readonly Citation[];
  readonly isUnprunable: boolean;
  readonly isResult: boolean;
}

export function rangeTable(plan: Plan): RangeTableEntry[] {
  const citations = new Map<number, Citation[]>();
  for (const citation of plan.nodes.flatMap(citationsOf)) {
    const list = citations.get(citation.rti);
    if (list) list.push(citation);
    else citations.set(citation.rti, [citation]);
  }
  const unprunable = new Set(numbersIn(plan.properties.get('Unprunable RTIs')));
  const results = new Set(numbersIn(plan.properties.get('Result RTIs')));
  return getGroups(plan.properties, 'Range Table').map((fields) => {
    const rti = getNumber(fields, 'RTI') ?? 0;
    const eref = /^(?:"[^"]*")+|^\S*/.exec(getText(fields, 'Eref') ?? '')?.[0] ?? '';
    const relation = getText(fields, 'Relation');
    const isAliased = relation !== undefined && relation !== eref && !relation.endsWith(`.${eref}`);
    return {
      rti,
      name: isAliased ? `${relation} ${eref}` : (relation ?? eref),
      fields,
      citations: citations.get(rti) ?? [],
      isUnprunable: unprunable.has(rti),
      isResult: results.has(rti),
    };
  });
}

const UNUSED_KINDS = new Map([
  ['join', 'A JOIN’s entry only names its columns; join nodes cite no entry.'],
  ['group', 'It only stands for the GROUP BY expressions.'],
  ['subquery', 'The subquery or view was merged into the query around it.'],
]);

/** Why an entry may be cited by no node. */
export function whyUnused({ fields, isResult }: RangeTableEntry): string {
  if (isResult) return 'It is written to through the table that the statement names.';
  return (
    UNUSED_KINDS.get(getText(fields, 'Kind') ?? '') ??
    'It was pruned, proved needless, or is scanned under another entry.'
  );
}
