import type { ReactNode } from 'react';
import { numbersIn, type ExecutorParameter } from '../../engine/analysis/internals.ts';
import { plural } from '../../engine/analysis/quantities.ts';
import { PROPERTIES, STATEMENT_FLAGS } from '../../engine/plan/properties.ts';
import { getGroup, inlineText, type Value } from '../../engine/plan/value.ts';
import { lineAndColumn } from '../../engine/sql/tokens.ts';
import type { ShownPlan } from '../state/plans.ts';
import { ParameterChip } from './ParameterChip.tsx';

interface Props {
  readonly shown: ShownPlan;
  readonly parameters: readonly ExecutorParameter[];
  readonly chosen: number | undefined;
  onChoose(number: number): void;
}

function Parameters({ shown, parameters, chosen, onChoose }: Props) {
  const names = shown.origin?.oidNames?.types;
  const typeName = (oid = 0): string => (oid === 0 ? 'no value, a signal' : (names?.[oid] ?? `type ${oid}`));
  const dependents = parameters.find(({ number }) => number === chosen)?.dependents;
  return (
    <div className="chips">
      {parameters.map(({ number, typeOid }) => (
        <ParameterChip
          key={number}
          number={number}
          type={typeName(typeOid)}
          chosen={chosen}
          onChoose={onChoose}
        />
      ))}
      <span role="status">
        {dependents
          ? `${plural(dependents.size, 'node depends', 'nodes depend')} on it.`
          : 'Choose one to light the nodes that depend on it.'}
      </span>
    </div>
  );
}

function fieldValue(name: string, value: Value, props: Props): ReactNode {
  const { origin } = props.shown;
  const text = inlineText(value);
  if (text === 'none') return text;
  if (name === 'Executor Parameter Types') return <Parameters {...props} />;
  if (name === 'Flags') {
    return text.split(', ').map((flag) => (
      <div key={flag}>
        <code>{flag}</code> {STATEMENT_FLAGS.get(flag)}
      </div>
    ));
  }
  if (name === 'Relation OIDs') {
    return (
      <div className="chips">
        {numbersIn(value).map((oid, index) => (
          <span key={index} className="chip">
            <b>{origin?.oidNames?.relations[oid]}</b> {oid}
          </span>
        ))}
      </div>
    );
  }
  if (name === 'Parse Location' && origin) {
    const { line } = lineAndColumn(origin.statement.text, origin.statement.span.start);
    return `${text}: the statement from line ${line}, which was sent alone and is lit in the editor.`;
  }
  return text;
}

export function StatementFields(props: Props) {
  return (
    <dl>
      {[...(getGroup(props.shown.internals.properties, 'PlannedStmt') ?? [])].map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {fieldValue(name, value, props)}
            <p className="muted">{PROPERTIES.get(name)?.help}</p>
          </dd>
        </div>
      ))}
    </dl>
  );
}
