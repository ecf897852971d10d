import { ChartLine } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { parameterNumbers } from '../../engine/sql/explain-syntax.ts';
import type { Measurement } from '../../engine/trial/measure.ts';
import {
  MAX_SWEEP_VALUES,
  NUMERIC_SETTINGS,
  PLAIN_SERIES,
  readValues,
  settingsSql,
  writeValues,
} from '../../engine/trial/sweep.ts';
import { runsFor } from '../findings/trying.ts';
import { Answer } from '../result/Answer.tsx';
import { StopButton } from '../result/StopButton.tsx';
import { useSeries, type Step } from '../result/use-series.ts';
import type { ShownPlan } from '../state/plans.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import type { WhatIfProps } from './SettingsPanel.tsx';
import { SweepResult } from './SweepResult.tsx';

const RUNS = 3;

function stepFor(shown: ShownPlan, subject: string, value: string): Step<Measurement> {
  if (!subject.startsWith('$'))
    return {
      label: value,
      question: (api, target) =>
        api.measure(target, { sql: settingsSql({ [subject]: value }), runs: runsFor(shown, RUNS) }),
    };
  const number = Number(subject.slice(1));
  const origin = shown.origin && { ...shown.origin, options: {}, missingParameters: [] };
  return {
    label: value,
    question(api, target) {
      const request = {
        ...target.request,
        options: {},
        parameters: { ...target.request.parameters, [number]: value },
      };
      return api.measure({ ...target, request }, { sql: '', runs: runsFor({ ...shown, origin }, RUNS) });
    },
  };
}

function Values({
  initial,
  stop,
  onSweep,
}: {
  readonly initial: string;
  /** Takes the place of Start while a sweep runs. */
  readonly stop: ReactElement | false;
  onSweep(values: string[]): void;
}) {
  const [text, setText] = useState(initial);
  const values = readValues(text);
  const isUsable = values.length >= 2 && values.length <= MAX_SWEEP_VALUES;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!stop) onSweep(values);
      }}
    >
      <input
        className="field mono"
        aria-label="Values"
        value={text}
        spellCheck={false}
        onChange={({ target }) => setText(target.value)}
      />
      {!isUsable && <span className="muted">Give 2 to {MAX_SWEEP_VALUES} values</span>}
      {stop || (
        <button type="submit" className="button primary" disabled={!isUsable}>
          Start
        </button>
      )}
    </form>
  );
}

export function Sweep({ shown, ask, settings }: WhatIfProps) {
  const parameters = parameterNumbers(shown.query ?? '').map((number) => `$${number}`);
  const [series, start] = useSeries<Measurement>(ask, 'sweep');
  const [subject, setSubject] = useState(series.title || (parameters[0] ?? 'random_page_cost'));
  const unset = shown.origin?.missingParameters.filter((number) => `$${number}` !== subject) ?? [];
  const form = (initial: string) => (
    <Values
      key={subject}
      initial={
        series.title === subject && series.answers.length === series.length
          ? writeValues(series.answers.map(({ label }) => label))
          : initial
      }
      stop={series.isRunning && <StopButton ask={ask} />}
      onSweep={(values) =>
        start(
          values.map((value) => stepFor(shown, subject, value)),
          subject,
        )
      }
    />
  );
  return (
    <>
      <div className="toolbar sweep-bar">
        <select
          className="field mono"
          aria-label="Setting or parameter"
          value={subject}
          onChange={({ target }) => setSubject(target.value)}
        >
          {[...parameters, ...Object.keys(NUMERIC_SETTINGS)].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        {!subject.startsWith('$') ? (
          form(NUMERIC_SETTINGS[subject]![1])
        ) : unset.length > 0 ? (
          <span className="muted">
            First give ${unset.join(', $')} a value below the editor, and run the query.
          </span>
        ) : (
          <Answer
            ask={ask}
            topic={`samples ${subject}`}
            waiting="Looking at the statistics…"
            question={(api, target) => api.parameterSamples(target, Number(subject.slice(1)))}
          >
            {(samples) => form(writeValues(samples.length > 1 ? samples : PLAIN_SERIES))}
          </Answer>
        )}
      </div>
      {series.length === 0 ? (
        <Placeholder icon={ChartLine} title="Where does the plan flip?">
          <p>
            The query is planned and run at each value. The chart shows its cost and time, and where the
            planner changes its mind.
          </p>
        </Placeholder>
      ) : (
        <SweepResult series={series} current={settings.find(({ name }) => name === series.title)?.value} />
      )}
    </>
  );
}
