import { useState, type ReactNode } from 'react';
import type { Struct, StructField } from '../../engine/trace/struct-tree.ts';
import { NodeChip } from '../planner/Traced.tsx';
import { Disclosure } from '../ui/Disclosure.tsx';
import { FIELD_HELP, STRUCT_HELP } from './struct-help.ts';

const EMPTY = new Set(['NULL', '()', '0', 'false', '']);
const OPEN_DEPTH = 2;

interface Place {
  readonly depth: number;
  readonly showsEmpty: boolean;
}

function Field({
  field: { name, from, value, meaning, structs },
  ...place
}: Place & { readonly field: StructField }) {
  const label = (
    <code className="field-name">
      {from && <span className="muted">{from}.</span>}
      {name}
    </code>
  );
  const help = (
    <span className="muted note clip" title={FIELD_HELP[name]}>
      {FIELD_HELP[name]}
    </span>
  );
  if (!structs) {
    return (
      <div className="struct-field">
        {label}
        <code className="clip field-value" title={value}>
          {value}
        </code>
        {meaning && <b className="clip">{meaning}</b>}
        {help}
      </div>
    );
  }
  const [only] = structs;
  if (only && structs.length === 1) return <StructNode struct={only} label={label} {...place} />;
  const summary = (
    <>
      {label}
      <span className="figures">List of {structs.length}</span>
      {help}
    </>
  );
  return (
    <Disclosure summary={summary} className="struct-fields">
      {() => structs.map((struct, index) => <StructNode key={index} struct={struct} {...place} />)}
    </Disclosure>
  );
}

function StructNode({
  struct,
  label,
  depth,
  showsEmpty,
}: Place & { readonly struct: Struct; readonly label?: ReactNode }) {
  const { type, text, planNodeId, fields } = struct;
  const summary = (
    <>
      {label}
      <b className="struct-type">{type}</b>
      <code className="clip" title={text}>
        {text}
      </code>
    </>
  );
  const shown = fields.filter(
    ({ value = 'a struct', meaning }) => showsEmpty || meaning || !EMPTY.has(value),
  );
  return (
    <Disclosure
      summary={summary}
      className="struct-fields"
      startsOpen={depth === 0 || (planNodeId !== undefined && depth <= OPEN_DEPTH)}
    >
      {() => (
        <>
          <p className="muted note">
            {planNodeId !== undefined && <NodeChip planNodeId={planNodeId} label="Select in the plan" />}{' '}
            {STRUCT_HELP[type]}
          </p>
          {shown.map((field) => (
            <Field key={field.name} field={field} depth={depth + 1} showsEmpty={showsEmpty} />
          ))}
        </>
      )}
    </Disclosure>
  );
}

export function StructTree({ root }: { readonly root: Struct }) {
  const [showsEmpty, setShowsEmpty] = useState(false);
  return (
    <section className="trace-card structs" aria-label="PlannedStmt">
      <label className="struct-option">
        <input
          type="checkbox"
          checked={showsEmpty}
          onChange={({ target }) => setShowsEmpty(target.checked)}
        />
        Show fields that are 0, false or empty
      </label>
      <StructNode struct={root} depth={0} showsEmpty={showsEmpty} />
    </section>
  );
}
