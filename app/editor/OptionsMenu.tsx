import { ChevronDown } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useId } from 'react';
import {
  FORMATS,
  isOn,
  OPTION_NAMES,
  OPTIONS,
  SERIALIZE_MODES,
  whyUnavailable,
} from '../../engine/sql/options.ts';
import type { ExplainOptions, OptionName } from '../../engine/sql/options.ts';
import { setOption, useDraft } from '../state/draft.ts';
import { usePlans } from '../state/plans.ts';
import { Segments } from '../ui/Segments.tsx';

function Option({ name, options }: { readonly name: OptionName; readonly options: ExplainOptions }) {
  const id = useId();
  const unavailable = whyUnavailable(options, name);
  const checked = isOn(options, name) && !unavailable;
  return (
    <div className="option" data-unavailable={unavailable && ''}>
      <input
        id={id}
        type="checkbox"
        checked={checked}
        disabled={unavailable !== undefined}
        aria-describedby={`${id}-help`}
        onChange={({ target }) =>
          setOption(
            name === 'serialize'
              ? { serialize: target.checked ? 'text' : 'none' }
              : { [name]: target.checked },
          )
        }
      />
      <label htmlFor={id}>{OPTIONS[name].label}</label>
      {name === 'serialize' && checked ? (
        <span id={`${id}-help`}>
          <Segments
            label="Serialize as"
            value={options.serialize}
            segments={SERIALIZE_MODES.filter((mode) => mode !== 'none').map((value) => ({
              value,
              label: value,
            }))}
            onChange={(serialize) => setOption({ serialize })}
          />
        </span>
      ) : (
        <span id={`${id}-help`} className="muted">
          {unavailable ?? OPTIONS[name].description}
        </span>
      )}
    </div>
  );
}

export function OptionsMenu() {
  const options = useDraft((draft) => draft.options);
  const names = OPTION_NAMES.filter((name) => name !== 'analyze');
  const changed = names.filter(
    (name) =>
      !whyUnavailable(options, name) && isOn(options, name) !== isOn({ analyze: options.analyze }, name),
  );
  return (
    <Popover.Root>
      <Popover.Trigger className="button">
        Options
        {changed.length > 0 && <span className="chip">{changed.length}</span>}
        <ChevronDown className="muted" />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popup options"
          aria-label="EXPLAIN options"
          side="top"
          align="start"
          sideOffset={6}
          collisionPadding={8}
        >
          {names.map((name) => (
            <Option key={name} name={name} options={options} />
          ))}
          <div className="option">
            <span />
            <b>Format</b>
            <span>
              <Segments
                label="Format"
                value={options.format ?? 'text'}
                segments={FORMATS.map((value) => ({ value, label: value.toUpperCase() }))}
                onChange={(format) => {
                  setOption({ format });
                  usePlans.setState({ format });
                }}
              />
            </span>
          </div>
          <p className="muted">Options that are written in the SQL win over these.</p>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
