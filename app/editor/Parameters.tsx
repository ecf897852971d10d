import { useDeferredValue, useMemo } from 'react';
import { isRunnableSql } from '../../engine/read/classify.ts';
import { scriptParameters } from '../../engine/sql/targets.ts';
import { run } from '../state/actions.ts';
import { useDraft } from '../state/draft.ts';

export function Parameters() {
  const query = useDeferredValue(useDraft((draft) => draft.query));
  const values = useDraft((draft) => draft.parameters);
  const numbers = useMemo(
    () => (/\$\d/.test(query) && isRunnableSql(query) ? scriptParameters(query) : []),
    [query],
  );
  if (numbers.length === 0) return null;
  return (
    <div className="parameters" role="group" aria-label="Parameters">
      {numbers.map((number) => (
        <label key={number}>
          <code>${number}</code>
          <input
            className="field mono"
            placeholder="no value"
            value={values[number] ?? ''}
            onChange={({ target }) =>
              useDraft.setState({ parameters: { ...values, [number]: target.value } })
            }
            onKeyDown={({ key }) => key === 'Enter' && run()}
          />
        </label>
      ))}
      <p className="muted">
        Type values without quotes, or NULL. With one left empty, you get the generic plan.
      </p>
    </div>
  );
}
