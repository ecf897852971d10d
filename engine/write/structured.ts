import type { Plan } from '../plan/plan.ts';
import { PROPERTIES } from '../plan/properties.ts';
import { hasFractionalRows } from '../plan/traits.ts';
import { Decimal, isGroup, isList, isScalar, type Group, type Scalar, type Value } from '../plan/value.ts';
import { printedNumber } from './numbers.ts';
import type { OutputBuilder } from './output.ts';

/** Where a value stands: under a name in a group, or as a member of a list. */
export interface Place {
  readonly name: string | undefined;
  /** Its XML element. */
  readonly element: string;
  readonly depth: number;
  readonly isFirst: boolean;
}

/** The vocabulary that JSON, YAML and XML share. */
export interface Syntax {
  begin(): void;
  open(place: Place, kind: 'group' | 'list'): void;
  close(place: Place, kind: 'group' | 'list'): void;
  scalar(place: Place, value: Scalar): void;
  scalars(place: Place, values: readonly Scalar[]): void;
  end(): void;
}

/** Walks plans in printing order and hands each value to a syntax. */
export function writeStructured(plans: readonly Plan[], syntax: Syntax, output: OutputBuilder): void {
  syntax.begin();
  plans.forEach((plan, planIndex) => {
    const nodeIds = new Map<Group, number>(plan.nodes.map((node) => [node.properties, node.id]));
    const fractionalRows = hasFractionalRows(plan);

    const writeGroup = (group: Group, place: Place): void => {
      syntax.open(place, 'group');
      let isFirst = true;
      for (const [name, value] of group) {
        const known = PROPERTIES.get(name);
        const element = (known?.kind === 'group' && known.element) || name;
        const printed =
          value instanceof Decimal ? new Decimal(printedNumber(name, value, group, fractionalRows)) : value;
        write(printed, { name, element, depth: place.depth + 1, isFirst });
        isFirst = false;
      }
      syntax.close(place, 'group');
    };

    const write = (value: Value, place: Place): void => {
      if (isGroup(value)) return output.within(nodeIds.get(value), () => writeGroup(value, place));
      if (!isList(value)) return syntax.scalar(place, value);
      const known = PROPERTIES.get(place.name ?? '');
      if (known?.kind !== 'groups' && value.every(isScalar)) return syntax.scalars(place, value);
      const element = known?.element ?? 'Item';
      syntax.open(place, 'list');
      value.forEach((item, index) =>
        write(item, { name: undefined, element, depth: place.depth + 1, isFirst: index === 0 }),
      );
      syntax.close(place, 'list');
    };

    write(plan.properties, { name: undefined, element: 'Query', depth: 1, isFirst: planIndex === 0 });
  });
  syntax.end();
}
