import { useDraft } from '../state/draft.ts';
import { usePlans } from '../state/plans.ts';

/** The statement that came with a pasted plan. */
export function FoundQuery() {
  const query = usePlans(({ plans, index }) => (plans[index]?.origin ? undefined : plans[index]?.query));
  const isInEditor = useDraft((draft) => draft.query === query);
  if (query === undefined || isInEditor) return null;
  return (
    <section className="found-query" aria-label="The plan’s query">
      <header>
        <h2 className="heading">The plan’s query</h2>
        <button type="button" className="link" onClick={() => useDraft.setState({ query })}>
          Edit this query
        </button>
      </header>
      <pre className="scroll" tabIndex={0}>
        {query}
      </pre>
    </section>
  );
}
