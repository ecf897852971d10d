import { Search } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import { searchNodes } from '../../engine/analysis/search.ts';
import type { Plan } from '../../engine/plan/plan.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import './search.css';
import { useMatches } from './use-matches.ts';

export const SEARCH_BOX_ID = 'plan-search';

export function SearchBox({ plan }: { readonly plan: Plan }) {
  const search = usePlans((state) => state.search);
  const selectedId = usePlans((state) => state.selectedId);
  const matches = [...useMatches(plan)];
  const place = matches.findIndex(({ id }) => id === selectedId);

  const onChange = (text: string): void => {
    usePlans.setState({ search: text });
    const found = searchNodes(plan, text);
    if (found[0] && !found.some(({ id }) => id === selectedId)) selectNode(found[0].id);
  };
  const onKeyDown = ({ key, shiftKey }: KeyboardEvent): void => {
    if (key === 'Escape') onChange('');
    if (key !== 'Enter') return;
    // `matches` may lag behind the typing.
    const found = searchNodes(plan, search);
    const next = shiftKey
      ? (found.findLast(({ id }) => id < selectedId) ?? found.at(-1))
      : (found.find(({ id }) => id > selectedId) ?? found[0]);
    if (next) selectNode(next.id);
  };

  return (
    <div className="field search" role="search">
      <Search className="muted" />
      <input
        id={SEARCH_BOX_ID}
        type="search"
        aria-label="Search nodes and conditions"
        placeholder="Search the plan"
        spellCheck={false}
        value={search}
        onChange={({ target }) => onChange(target.value)}
        onKeyDown={onKeyDown}
      />
      <span className="muted" role="status">
        {search.trim() !== '' &&
          (place >= 0 ? `${place + 1} of ${matches.length}` : `${matches.length} found`)}
      </span>
    </div>
  );
}
