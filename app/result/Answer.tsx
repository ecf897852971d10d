import { CircleAlert } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { asRunError } from '../../engine/postgres/errors.ts';
import type { Outcome } from '../runner/protocol.ts';
import type { Ask, Question } from '../state/plans.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { ProblemDetails } from '../ui/ProblemDetails.tsx';
import { StopButton } from './StopButton.tsx';

interface Props<Value> {
  readonly ask: Ask;
  /** Names the question. Each is put once for a plan, unless it fails. */
  readonly topic: string;
  readonly question: Question<Value>;
  readonly waiting: string;
  /** The label of a button that puts the question. Without it, it is put at once. */
  readonly prompt?: string;
  readonly mayTakeLong?: boolean;
  children(value: Value): ReactNode;
}

const answers = new WeakMap<Ask, Map<string, Promise<Outcome<unknown>>>>();

function answerTo<Value>(ask: Ask, topic: string, question: Question<Value>): Promise<Outcome<Value>> {
  const known = answers.get(ask) ?? new Map<string, Promise<Outcome<unknown>>>();
  const outcome =
    known.get(topic) ??
    ask(question).then(
      (value) => ({ value }),
      (thrown: unknown) => {
        known.delete(topic);
        return { error: asRunError(thrown) };
      },
    );
  answers.set(ask, known.set(topic, outcome));
  return outcome as Promise<Outcome<Value>>;
}

function OneAnswer<Value>({ ask, topic, question, waiting, prompt, mayTakeLong, children }: Props<Value>) {
  const [isWanted, setWanted] = useState(!prompt || answers.get(ask)?.has(topic));
  const [outcome, setOutcome] = useState<Outcome<Value>>();
  const isWaiting = isWanted && outcome === undefined;
  const put = useEffectEvent(() => void answerTo(ask, topic, question).then(setOutcome));
  useEffect(() => (isWaiting ? put() : undefined), [isWaiting]);

  if (!isWanted) {
    return (
      <button type="button" className="button outlined" onClick={() => setWanted(true)}>
        {prompt}
      </button>
    );
  }
  if (!outcome)
    return (
      <Placeholder title={waiting} role="status">
        {mayTakeLong && <StopButton ask={ask} />}
      </Placeholder>
    );
  if ('value' in outcome) return children(outcome.value);
  return (
    <Placeholder icon={CircleAlert} title={outcome.error.message} role="alert">
      <ProblemDetails problem={outcome.error} />
      <button type="button" className="button outlined" onClick={() => setOutcome(undefined)}>
        Try again
      </button>
    </Placeholder>
  );
}

/** What the database says to a further question about a plan, with the waiting and the failure. */
export function Answer<Value>(props: Props<Value>) {
  return <OneAnswer key={props.topic} {...props} />;
}
