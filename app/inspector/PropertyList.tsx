import { PROPERTIES, type Section } from '../../engine/plan/properties.ts';
import {
  Decimal,
  inlineText,
  isGroup,
  isList,
  isScalar,
  type Group,
  type Value,
} from '../../engine/plan/value.ts';
import './property-list.css';

type Entry = readonly [string, Value];

/** Longer values go on a line of their own. */
const INLINE_CHARACTERS = 22;
const UNITS = { ms: ' ms', kB: ' kB', bytes: ' B', blocks: '', '%': '%' };

function display(name: string, value: Value): string {
  if (!(value instanceof Decimal)) return inlineText(value) || 'none';
  const unit = PROPERTIES.get(name)?.unit;
  const [whole = '', ...fraction] = value.text.split('.');
  const grouped =
    /^\d{4,15}$/.test(whole) && name !== 'Query Identifier' ? Number(whole).toLocaleString('en-US') : whole;
  return [grouped, ...fraction].join('.') + (unit ? UNITS[unit] : '');
}

function Nested({ value }: { readonly value: Value }) {
  if (isGroup(value) && value.has('Node Type'))
    return <span className="muted">A plan, shown below this node.</span>;
  if (isGroup(value)) return <PropertyList entries={[...value]} />;
  if (isList(value) && !value.every(isScalar))
    return value.map((item, index) => <Nested key={index} value={item} />);
  return <div className="mono">{inlineText(value) || '()'}</div>;
}

function Property({ name, value }: { readonly name: string; readonly value: Value }) {
  const isNested = isGroup(value) ? value.size > 0 : isList(value) && !value.every(isScalar);
  const text = isNested ? '' : display(name, value);
  const { help, section } = PROPERTIES.get(name) ?? {};
  const isCode = section === 'Conditions' || text.length > INLINE_CHARACTERS;
  const isNothing = value === false || (value instanceof Decimal && value.value === 0);
  return (
    <div className={isNested ? 'property nested' : isCode ? 'property code' : 'property'}>
      <dt title={help || undefined}>{name}</dt>
      <dd className={isNothing ? 'muted' : undefined}>{isNested ? <Nested value={value} /> : text}</dd>
    </div>
  );
}

export function PropertyList({ entries }: { readonly entries: readonly Entry[] }) {
  return (
    <dl className="properties">
      {entries.map(([name, value]) => (
        <Property key={name} name={name} value={value} />
      ))}
    </dl>
  );
}

const SECTIONS: readonly (Section | 'Other')[] = [
  'Conditions',
  'Actual',
  'Estimated',
  'Buffers',
  'Other',
  'Node',
  'Internals',
];

/** Every property of a node, unknown ones too. */
export function PropertySections({ properties }: { readonly properties: Group }) {
  return SECTIONS.map((section) => {
    const entries = [...properties].filter(
      ([name]) => name !== 'Plans' && (PROPERTIES.get(name)?.section ?? 'Other') === section,
    );
    return (
      entries.length > 0 && (
        <section key={section}>
          <h3 className="heading">{section}</h3>
          <PropertyList entries={entries} />
        </section>
      )
    );
  });
}
