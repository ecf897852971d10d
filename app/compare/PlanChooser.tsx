import { useEffect, useRef, useState } from 'react';
import { formatMs } from '../../engine/analysis/quantities.ts';
import { withPlainLineEnds } from '../../engine/read/lines.ts';
import { ReadError } from '../../engine/read/errors.ts';
import { documentPlans, type Side } from '../../engine/share/contents.ts';
import { newDocument, type PlanDocument } from '../../engine/share/document.ts';
import { decodeFragment, isLinkFragment } from '../../engine/share/link.ts';
import { allEntries, getItem, type Entry } from '../history/database.ts';
import { PREVIOUS_PLAN, THIS_PLAN, usePlans } from '../state/plans.ts';

const LISTED_ENTRIES = 200;
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'short', timeStyle: 'medium' });
const PASTE = 'paste';

interface Props {
  readonly label: string;
  readonly side: Side | undefined;
  onChoose(side: Side): void;
}

function pastedDocument(text: string): PlanDocument {
  const fragment = /^\s*https?:\/\/[^\s#]*#([^]*)/.exec(text)?.[1];
  return fragment && isLinkFragment(fragment) ? decodeFragment(fragment) : newDocument({ plan: text });
}

export function PlanChooser({ label, side, onChoose }: Props) {
  const { plans, index, previous } = usePlans();
  const [entries, setEntries] = useState<readonly Entry[]>([]);
  const [isPasting, setPasting] = useState(false);
  const [fault, setFault] = useState<string>();
  const choices = useRef(0);
  const listEntries = (): void =>
    void allEntries().then(
      (all) =>
        setEntries(
          all
            .filter(({ hasPlan }) => hasPlan)
            .toSorted((a, b) => b.savedAt - a.savedAt)
            .slice(0, LISTED_ENTRIES),
        ),
      // Where storage is blocked there is no history, and the rest still works.
      () => {},
    );
  useEffect(listEntries, []);

  const atHand: Side[] = [
    ...plans.map(({ plan }, at) => ({
      title: at === index ? THIS_PLAN : `Plan ${at + 1} of ${plans.length}`,
      plan,
    })),
    ...(previous ? [{ title: PREVIOUS_PLAN, plan: previous }] : []),
  ];
  const take = async (title: string, read: () => Promise<PlanDocument | undefined>): Promise<void> => {
    const mine = choices.current;
    try {
      const document = await read();
      if (choices.current !== mine) return;
      const plan = document && documentPlans(document)[document.planIndex ?? 0]?.plan;
      if (!plan) throw new ReadError('There is no plan in it.', 'Choose another.');
      onChoose({ title, plan });
      setPasting(false);
      setFault(undefined);
    } catch (error) {
      setFault(
        error instanceof ReadError ? `${error.message} ${error.remedy}` : 'The history could not be read.',
      );
    }
  };
  const choose = (value: string): void => {
    const entry = entries.find(({ id }) => id === value);
    choices.current++;
    setPasting(value === PASTE);
    setFault(undefined);
    if (entry) void take(entry.title, async () => (await getItem(entry.id))?.document);
    else if (value !== PASTE) onChoose(atHand[Number(value)]!);
  };
  const known = atHand.findIndex(({ plan }) => plan === side?.plan);
  return (
    <div className="plan-chooser">
      <label>
        <span className="heading">{label}</span>
        <select
          className="field"
          value={isPasting ? PASTE : known < 0 ? '' : known}
          onFocus={listEntries}
          onChange={({ target }) => choose(target.value)}
        >
          {known < 0 && (
            <option value="" disabled>
              {side?.title.slice(0, 100) ?? 'Choose a plan…'}
            </option>
          )}
          {atHand.map(({ title }, at) => (
            <option key={at} value={at}>
              {title}
            </option>
          ))}
          <option value={PASTE}>Paste a plan or a link…</option>
          {entries.length > 0 && (
            <optgroup label="History">
              {entries.map(({ id, title, savedAt, executionMs }) => (
                <option key={id} value={id}>
                  {[
                    WHEN.format(savedAt),
                    executionMs !== undefined && formatMs(executionMs),
                    title.slice(0, 60),
                  ]
                    .filter(Boolean)
                    .join(' · ')}
                </option>
              ))}
            </optgroup>
          )}
        </select>
      </label>
      {isPasting && (
        <textarea
          className="field mono"
          aria-label={`Paste the plan for ${label}`}
          placeholder="Paste it here"
          rows={1}
          value=""
          onChange={() => {}}
          onPaste={({ clipboardData }) => {
            const text = withPlainLineEnds(clipboardData.getData('text'));
            void take('A pasted plan', async () => pastedDocument(text));
          }}
        />
      )}
      {fault && <p role="alert">{fault}</p>}
    </div>
  );
}
