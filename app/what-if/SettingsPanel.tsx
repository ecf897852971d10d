import { SlidersHorizontal } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import { compare } from '../../engine/compare/compare.ts';
import type { Trial } from '../../engine/trial/measure.ts';
import { planOf } from '../../engine/trial/outcome.ts';
import type { PlannerSetting } from '../../engine/trial/settings.ts';
import { NUMERIC_SETTINGS, settingsSql } from '../../engine/trial/sweep.ts';
import { ComparisonHead } from '../compare/CompareView.tsx';
import { SideBySide } from '../compare/SideBySide.tsx';
import { KeepButton } from '../findings/TrialResult.tsx';
import { runsFor } from '../findings/trying.ts';
import { TryIt } from '../findings/TryIt.tsx';
import { Answer } from '../result/Answer.tsx';
import type { Ask, ShownPlan } from '../state/plans.ts';
import { Placeholder } from '../ui/Placeholder.tsx';

export interface WhatIfProps {
  readonly shown: ShownPlan;
  readonly ask: Ask;
  readonly settings: readonly PlannerSetting[];
}

type Values = Readonly<Record<string, string>>;

/** Long enough for the next digit. */
const TYPING_MS = 350;
const SWITCHES = 'Ways to scan, join and sort';
const MAIN_SWITCH =
  /^enable_(?:(?:seq|index|indexonly|bitmap)scan|nestloop|(?:hash|merge)join|hashagg|sort|material|memoize)$/;

const groupOf = ({ name }: PlannerSetting): string =>
  NUMERIC_SETTINGS[name]?.[0] ?? (MAIN_SWITCH.test(name) ? SWITCHES : 'Other planner features');

/** So that a look at another view loses nothing. */
const typedFor = new WeakMap<Ask, Values>();

function Field({
  setting: { name, value, description },
  typed = value,
  onChange,
}: {
  readonly setting: PlannerSetting;
  readonly typed: string | undefined;
  onChange(value: string): void;
}) {
  return (
    <label title={description} data-changed={typed !== value || undefined}>
      <code className="clip">{name}</code>
      {name.startsWith('enable_') ? (
        <input
          type="checkbox"
          checked={typed === 'on'}
          onChange={({ target }) => onChange(target.checked ? 'on' : 'off')}
        />
      ) : (
        <input
          className="field mono"
          value={typed}
          placeholder={value}
          spellCheck={false}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </label>
  );
}

function Replanned({ trial: { before, after } }: { readonly trial: Trial }) {
  const comparison = useMemo(() => compare(planOf(before), planOf(after)), [before, after]);
  return (
    <>
      <ComparisonHead comparison={comparison} />
      <SideBySide comparison={comparison} />
    </>
  );
}

export function SettingsPanel({ shown, ask, settings }: WhatIfProps) {
  const [typed, setTyped] = useState<Values>(typedFor.get(ask) ?? {});
  const changed = settings.flatMap(({ name, value }) =>
    (typed[name]?.trim() || value) === value ? [] : [[name, typed[name]!.trim()] as const],
  );
  const wanted = settingsSql(Object.fromEntries(changed));
  const [sql, setSql] = useState(wanted);
  useEffect(() => {
    const timer = setTimeout(() => setSql(wanted), TYPING_MS);
    return () => clearTimeout(timer);
  }, [wanted]);
  const change = (values: Values): void => {
    typedFor.set(ask, values);
    setTyped(values);
  };
  const groups = [...new Set([SWITCHES, ...settings.map(groupOf)])];
  return (
    <div className="fill what-if">
      <div className="scroll settings" role="group" aria-label="Settings">
        {groups.map((group) => (
          <section key={group}>
            <h2 className="heading">{group}</h2>
            {settings
              .filter((setting) => groupOf(setting) === group)
              .map((setting) => (
                <Field
                  key={setting.name}
                  setting={setting}
                  typed={typed[setting.name]}
                  onChange={(value) => change({ ...typed, [setting.name]: value })}
                />
              ))}
          </section>
        ))}
      </div>
      <div className="column scroll">
        {sql === '' ? (
          <Placeholder icon={SlidersHorizontal} title="Change a setting">
            <p>The plan that comes of it shows here, beside the one that you have.</p>
          </Placeholder>
        ) : (
          <>
            <div className="column fill what-if-plans">
              <Answer
                ask={ask}
                topic={`plan with ${sql}`}
                waiting="Planning…"
                question={(api, target) => api.trial(target, { sql, runs: 0 })}
              >
                {(trial) => <Replanned trial={trial} />}
              </Answer>
            </div>
            <div className="trace what-if-foot">
              <div className="trace-card">
                {runsFor(shown) > 0 ? (
                  <TryIt shown={shown} sql={sql} />
                ) : (
                  <div className="proposal">
                    <pre>{sql}</pre>
                    <KeepButton shown={shown} sql={sql} />
                  </div>
                )}
                <button type="button" className="link" onClick={() => change({})}>
                  Reset all
                </button>
              </div>
            </div>
          </>
        )}
      </div>
    </div>
  );
}
