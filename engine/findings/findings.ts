import type { Analysis } from '../analysis/analysis.ts';
import { formatCost, formatMs } from '../analysis/quantities.ts';
import { executionMs } from '../plan/plan.ts';
import { isTableScan } from './conditions.ts';
import { ideaSql, indexIdeas, scansUnder, tableOf } from './index-ideas.ts';
import { Measures } from './measures.ts';
import type { Remedy, Suspicion } from './rule.ts';
import { RULES, type RuleId } from './rules/index.ts';

export interface Finding {
  readonly rule: RuleId;
  readonly nodeId: number;
  readonly title: string;
  readonly evidence: string;
  readonly advice: string;
  /** The most that a cure could save. The cost stands in where nodes were not timed. */
  readonly stakeMs: number | undefined;
  readonly stakeCost: number | undefined;
  readonly remedies: readonly Remedy[];
  /** The first remedy, as far as the plan alone tells it. */
  readonly sql: string | undefined;
  /** The finding that explains this one. People are shown the two as one. */
  readonly causedBy?: Finding;
}

/** Under these a plan has no findings, and under these a finding is not worth a person's time. */
const TRIVIAL = { ms: 2, cost: 100 };
const MIN_STAKE = { ms: 0.5, cost: 500, share: 0.1 };
/** A stake that is itself trivial has to be this much of the whole. */
const MIN_SHARE_OF_TRIVIAL = 0.4;
/** A fast machine gets through this many rows in no time, but they are no trifle. */
const MANY_ROWS = 50_000;
const MAX_FINDINGS = 20;

function sqlOf(remedy: Remedy | undefined, { plan }: Measures): string | undefined {
  if (remedy?.kind === 'setting') return `SET ${remedy.name} = '${remedy.value}';`;
  const node = remedy && 'nodeId' in remedy ? plan.nodes[remedy.nodeId] : undefined;
  const isIndex = remedy?.kind === 'index' || remedy?.kind === 'joinIndex';
  const scans = node ? (isTableScan(node) ? [node] : scansUnder(plan, node)) : [];
  const scan = scans.length === 1 ? scans[0] : undefined;
  // A partition's parent is not named in the plan.
  if (!scan || (isIndex && scan.parent?.type.endsWith('Append'))) return undefined;
  if (remedy?.kind === 'vacuum' || remedy?.kind === 'rewriteTable')
    return `VACUUM ${remedy.kind === 'vacuum' ? '' : 'FULL '}${tableOf(scan)};`;
  // Nor are the keys of the index that gives the order.
  const mayGiveOrder =
    scan.properties.has('Scan Direction') &&
    (!scan.properties.has('Index Cond') || plan.nodes.some(({ type }) => /^(?:Limit|Merge)/.test(type)));
  const [idea] =
    isIndex && !mayGiveOrder
      ? indexIdeas(scan).filter(({ isForJoin }) => isForJoin || remedy.kind === 'index')
      : [];
  return idea && `${ideaSql(idea, tableOf(scan)).join(';\n')};`;
}

function suspicions(measures: Measures, excluded: readonly RuleId[]): (Suspicion & { rule: RuleId })[] {
  const { plan, isTimed, whole } = measures;
  const ms = executionMs(plan) ?? (isTimed ? whole : undefined);
  const isTrivial =
    ms === undefined
      ? whole < TRIVIAL.cost
      : ms < TRIVIAL.ms &&
        measures.nodes.every((node) => measures.counted(node, 'Rows Removed by Filter') < MANY_ROWS);
  const least = Math.max(
    MIN_STAKE.share * whole,
    isTimed ? Math.max(MIN_STAKE.ms, Math.min(TRIVIAL.ms, MIN_SHARE_OF_TRIVIAL * whole)) : MIN_STAKE.cost,
  );
  return (Object.keys(RULES) as RuleId[])
    .filter((rule) => !excluded.includes(rule) && (!isTrivial || rule === 'planning-time'))
    .flatMap((rule) =>
      RULES[rule]
        .find(measures)
        .filter(({ stake }) => RULES[rule].ignoresStake || stake >= least)
        .map((suspicion) => ({ ...suspicion, rule })),
    )
    .toSorted((a, b) => b.stake - a.stake)
    .slice(0, MAX_FINDINGS);
}

/** For a plan that ran in the browser these say nothing: it has no workers, and no disk behind its buffers. */
export const ABOUT_THE_SERVER: readonly RuleId[] = ['workers-missing', 'cold-cache'];

/** Most at stake first. */
export function findingsOf(analysis: Analysis, excluded: readonly RuleId[] = []): Finding[] {
  const measures = new Measures(analysis);
  const found = suspicions(measures, excluded);
  const findings = found.map(({ rule, node, stake, evidence, advice, remedies = [] }) => ({
    rule,
    nodeId: node.id,
    title: RULES[rule].title,
    evidence,
    advice,
    stakeMs: measures.isTimed ? stake : undefined,
    stakeCost: measures.isTimed ? undefined : stake,
    remedies,
    sql: sqlOf(remedies[0], measures),
    causedBy: undefined as Finding | undefined,
  }));
  const order = Object.keys(RULES);
  found.forEach(({ rule, node, stake }, index) => {
    const isMoreTelling = (other: RuleId): boolean =>
      RULES[rule].isGeneral === true && order.indexOf(other) < order.indexOf(rule);
    const cause = found.findIndex(
      (other) =>
        other.stake >= stake / 2 &&
        (other.node === node ? isMoreTelling(other.rule) : other.explains?.includes(node)),
    );
    findings[index]!.causedBy = findings[cause];
  });
  return findings;
}

export interface FindingGroup {
  readonly finding: Finding;
  readonly symptoms: readonly Finding[];
}

/** Each cause with the findings that follow from it. */
export function grouped(findings: readonly Finding[]): FindingGroup[] {
  const rootOf = (finding: Finding): Finding => {
    const chain = new Set([finding]);
    for (const { causedBy } of chain) if (causedBy) chain.add(causedBy);
    const last = [...chain].at(-1)!;
    return last.causedBy ? finding : last;
  };
  return findings
    .filter((finding) => rootOf(finding) === finding)
    .map((finding) => ({
      finding,
      symptoms: findings.filter((other) => other !== finding && rootOf(other) === finding),
    }));
}

export const stakeText = ({ stakeMs, stakeCost = 0 }: Finding): string =>
  stakeMs === undefined ? `cost ${formatCost(stakeCost)}` : formatMs(stakeMs);
