import { lastDescendantId, loopsOf, wasNeverExecuted, type PlanNode } from '../plan/plan.ts';
import { getNumber } from '../plan/value.ts';
import type { Structure } from './structure.ts';

/** A part of a subplan's amount that is contained in another node's. */
export interface Charge {
  readonly subplan: PlanNode;
  readonly payer: PlanNode;
  readonly fraction: number;
  /** The plan does not settle that it was this node; it is the likeliest. */
  readonly isGuess: boolean;
}

/** One measure's state while subplans are charged. All arrays are by node id. */
export interface Ledger {
  readonly amount: Float64Array;
  /** A node's amount less its inputs' and the charges so far. */
  readonly room: Float64Array;
  /** How far rounding may have moved `room`. */
  readonly tolerance: Float64Array;
  /** Filled in by the charging: how far a scan's own amount may be off, because it shares a CTE with others. */
  readonly doubt: Float64Array;
}

/** Those who use a subplan, best first. An InitPlan above a Gather is run by the leader before workers start. */
function likelyPayers({ users, parallelism, rank }: Structure, subplan: PlanNode): PlanNode[] {
  const section = parallelism[subplan.id]?.gather;
  const payers = (users.get(subplan) ?? []).map((user) => {
    const gather = parallelism[user.id]?.gather;
    return gather && gather !== section ? gather : user;
  });
  const order = (node: PlanNode): number =>
    node.properties.has('One-Time Filter') ? -1 : (rank[node.id] ?? 0);
  const sorted = payers.toSorted((a, b) => order(a) - order(b));
  return [...new Set(subplan.role === 'subPlan' && subplan.parent ? [subplan.parent, ...sorted] : sorted)];
}

/** A rescan evaluates index keys on the time of the node above, and a use in a select list is not printed. */
function otherPayers(
  { plan }: Structure,
  subplan: PlanNode,
  likely: readonly PlanNode[],
  fits: Fits,
): PlanNode[] {
  const owner = subplan.parent ?? subplan;
  const above = new Set<PlanNode>();
  for (const start of [...likely, owner]) {
    for (let node: PlanNode | undefined = start; node && !above.has(node); node = node.parent) {
      above.add(node);
      if (fits(node)) return [node];
      if (node.role !== 'input' || (node === owner && subplan.role !== 'subPlan')) break;
    }
  }
  return [...new Set([...above, ...plan.nodes.slice(owner.id, lastDescendantId(owner) + 1)])];
}

/** Whether an Append runs `scan` to its end before it starts `later`. */
function endsBefore(scan: PlanNode, later: PlanNode): boolean {
  let node = scan;
  while (node.parent && node.role === 'input' && lastDescendantId(node) < later.id) node = node.parent;
  const isInOrder = node.type === 'Append' && node.properties.get('Parallel Aware') !== true;
  return isInOrder && scan.id < later.id && later.id <= lastDescendantId(node) && loopsOf(node) === 1;
}

type Fits = (node: PlanNode) => boolean;

class Charging {
  readonly charges: Charge[] = [];
  readonly #structure: Structure;
  readonly #ledger: Ledger;

  constructor(structure: Structure, ledger: Ledger) {
    this.#structure = structure;
    this.#ledger = ledger;
  }

  #room(node: PlanNode): number {
    return Math.max(0, this.#ledger.room[node.id] ?? 0);
  }

  #canPay(node: PlanNode, subplan: PlanNode): boolean {
    const { rank } = this.#structure;
    return !wasNeverExecuted(node) && (rank[node.id] ?? 0) > (rank[subplan.id] ?? 0);
  }

  #charge(subplan: PlanNode, payer: PlanNode, part: number, isGuess: boolean): void {
    if (part <= 0) return;
    this.#ledger.room[payer.id]! -= part;
    this.charges.push({ subplan, payer, fraction: part / this.#ledger.amount[subplan.id]!, isGuess });
  }

  /** An InitPlan runs once, on the time of whichever node first needs its value; a SubPlan on its parent's. */
  chargeExpression(subplan: PlanNode, preferred: PlanNode | undefined): void {
    const { amount, room, tolerance } = this.#ledger;
    let left = amount[subplan.id]!;
    const fits: Fits = (node) =>
      this.#canPay(node, subplan) && room[node.id]! + tolerance[node.id]! + tolerance[subplan.id]! >= left;

    const likely = likelyPayers(this.#structure, subplan).filter((node) => this.#canPay(node, subplan));
    const fitting = likely.filter(fits);
    const payer = preferred && fits(preferred) ? preferred : fitting[0];
    if (payer) return this.#charge(subplan, payer, left, subplan.role === 'initPlan' && fitting.length > 1);

    const others = otherPayers(this.#structure, subplan, likely, fits)
      .filter((node) => this.#canPay(node, subplan))
      .toSorted((a, b) => this.#room(b) - this.#room(a));
    const isGuess = others.filter(fits).length !== 1;
    const whole = others.find(fits);
    if (whole) return this.#charge(subplan, whole, left, isGuess);

    for (const node of [...likely, ...others]) {
      const part = Math.min(left, this.#room(node));
      this.#charge(subplan, node, part, true);
      left -= part;
    }
    this.#charge(subplan, likely[0] ?? subplan.parent ?? subplan, left, true);
  }

  /**
   * A CTE runs bit by bit, on the time of whichever scan is furthest ahead. What the scans spent beyond the CTE's
   * amount is their own reading, which is shared out by the rows that each read.
   */
  chargeCte(cte: PlanNode): void {
    const scans = (this.#structure.users.get(cte) ?? []).filter((scan) => this.#canPay(scan, cte));
    const rowsRead = (scan: PlanNode): number => {
      const perLoop = (name: string): number => getNumber(scan.properties, name) ?? 0;
      return (perLoop('Actual Rows') + perLoop('Rows Removed by Filter') + 1) * (loopsOf(scan) ?? 1);
    };
    const sum = (measure: (scan: PlanNode) => number): number =>
      scans.reduce((all, scan) => all + measure(scan), 0);
    const amount = this.#ledger.amount[cte.id]!;
    const first = scans.find((scan) => scans.every((other) => other === scan || endsBefore(scan, other)));
    const readAll =
      first && rowsRead(first) > (getNumber(cte.properties, 'Actual Rows') ?? 0) * (loopsOf(cte) ?? 1);
    if (readAll && this.#room(first) >= amount) return this.#charge(cte, first, amount, false);

    const allRoom = sum((scan) => this.#room(scan));
    const allReading = Math.max(0, allRoom - amount);
    let reading = allReading;
    let rows = sum(rowsRead);
    const isGuess =
      scans.filter((scan) => this.#room(scan) > 0.05 * amount).length > 1 && reading > 0.05 * amount;

    for (const scan of scans.toSorted((a, b) => this.#room(a) / rowsRead(a) - this.#room(b) / rowsRead(b))) {
      const own = Math.min(this.#room(scan), (reading * rowsRead(scan)) / rows);
      reading -= own;
      rows -= rowsRead(scan);
      const [least, most] = [Math.max(0, this.#room(scan) - amount), Math.min(this.#room(scan), allReading)];
      if (isGuess) this.#ledger.doubt[scan.id] = Math.max(own - least, most - own);
      this.#charge(cte, scan, this.#room(scan) - own, isGuess);
    }
    // What no scan read of a data-modifying CTE runs after the main query, outside of every node.
    const payer = scans[0] ?? cte.parent;
    if (payer && cte.type !== 'ModifyTable') this.#charge(cte, payer, amount - allRoom, scans.length !== 1);
  }
}

/** Finds, for each InitPlan, SubPlan and CTE, the nodes whose amount contains its own. */
export function chargeSubplans(structure: Structure, ledger: Ledger, hints: readonly Charge[]): Charge[] {
  const preferred = new Map(hints.map((charge) => [charge.subplan, charge.payer]));
  const charging = new Charging(structure, ledger);
  const subplans = [...structure.users.keys()]
    .filter((subplan) => ledger.amount[subplan.id]! > 0)
    .toSorted((a, b) => ledger.amount[b.id]! - ledger.amount[a.id]!);
  // The surest first, so that they narrow down the others.
  for (const role of ['subPlan', 'initPlan', 'cte']) {
    for (const subplan of subplans) {
      if (subplan.role !== role) continue;
      if (role === 'cte') charging.chargeCte(subplan);
      else charging.chargeExpression(subplan, preferred.get(subplan));
    }
  }
  return charging.charges;
}
