import { SlidersHorizontal } from 'lucide-react';
import { create } from 'zustand';
import { Answer } from '../result/Answer.tsx';
import type { ViewProps } from '../result/view-props.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { Segments } from '../ui/Segments.tsx';
import { SettingsPanel } from './SettingsPanel.tsx';
import { Sweep } from './Sweep.tsx';
import './what-if.css';

const PAGES = [
  { value: 'settings', label: 'Settings' },
  { value: 'sweep', label: 'Sweep' },
] as const;

const usePage = create<(typeof PAGES)[number]['value']>(() => 'settings');

export function WhatIfView({ shown }: ViewProps) {
  const page = usePage();
  const { ask } = shown;
  if (!ask) {
    return (
      <Placeholder icon={SlidersHorizontal} title="This needs the tables">
        <p>
          Run the query here, on its tables or on their statistics, to see how settings and parameters change
          its plan.
        </p>
      </Placeholder>
    );
  }
  const Page = page === 'settings' ? SettingsPanel : Sweep;
  return (
    <>
      <div className="toolbar">
        <Segments
          label="What to change"
          value={page}
          segments={PAGES}
          onChange={(chosen) => usePage.setState(chosen, true)}
        />
        <span className="muted">
          {page === 'settings'
            ? 'Each change plans the query again. Nothing lasts unless you keep it.'
            : 'One setting or parameter over a range of values.'}
        </span>
      </div>
      <Answer
        ask={ask}
        topic="settings"
        waiting="Reading the settings…"
        question={(api, target) => api.plannerSettings(target)}
      >
        {(settings) => <Page shown={shown} ask={ask} settings={settings} />}
      </Answer>
    </>
  );
}
