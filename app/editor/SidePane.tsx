import { Lightbulb, WandSparkles, X } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { EXAMPLES } from '../../engine/samples/examples.ts';
import { later } from '../later/later.tsx';
import { chooseTab, formatSql } from '../state/actions.ts';
import { useDraft } from '../state/draft.ts';
import { useWorkbench, type SideTab } from '../state/workbench.ts';
import { Hotspots } from '../summary/Hotspots.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import './editor.css';
import { FoundQuery } from './FoundQuery.tsx';
import { Messages } from './Messages.tsx';
import { Parameters } from './Parameters.tsx';
import { RunBar } from './RunBar.tsx';
import { SqlEditor } from './SqlEditor.tsx';

const SchemaBrowser = later('SchemaBrowser');

function Lesson() {
  const title = useDraft((draft) => draft.example);
  const example = EXAMPLES.find((candidate) => candidate.title === title);
  if (!example) return null;
  return (
    <div className="lesson">
      <Lightbulb />
      <p>
        <b>{example.title}.</b> {example.lesson}
      </p>
      <IconButton
        icon={X}
        label="Hide the lesson"
        onClick={() => useDraft.setState({ example: undefined })}
      />
    </div>
  );
}

export function SidePane() {
  const tab = useWorkbench((state) => state.tab);
  const hasSetup = useDraft((draft) => draft.setup.trim() !== '');
  const isReceived = useDraft((draft) => draft.isReceived);
  return (
    <section className="column side-pane" aria-label="Editor">
      <Tabs.Root className="column fill" value={tab} onValueChange={(value) => chooseTab(value as SideTab)}>
        <div className="tab-bar">
          <Tabs.List className="tabs" aria-label="Editor">
            <Tabs.Trigger className="tab" value="query">
              Query
            </Tabs.Trigger>
            <Tabs.Trigger className="tab" value="setup">
              Setup {hasSetup && <span className="dot" aria-hidden />}
            </Tabs.Trigger>
            <Tabs.Trigger className="tab" value="schema">
              Schema
            </Tabs.Trigger>
          </Tabs.List>
          <span className="spacer" />
          {tab !== 'schema' && (
            <IconButton icon={WandSparkles} label="Format SQL" onClick={() => void formatSql(tab)} />
          )}
        </div>
        {/* Both editors stay mounted, so that each keeps its undo history. */}
        <Tabs.Content className="column fill" value="query" forceMount hidden={tab !== 'query'} tabIndex={-1}>
          <Lesson />
          <SqlEditor name="query" />
          <Parameters />
          <FoundQuery />
        </Tabs.Content>
        <Tabs.Content className="column fill" value="setup" forceMount hidden={tab !== 'setup'} tabIndex={-1}>
          <p className="pane-note">
            Tables, rows and settings made here last from run to run. End with ANALYZE, so that the planner
            knows your data.
          </p>
          <SqlEditor name="setup" />
        </Tabs.Content>
        <Tabs.Content className="fill scroll" value="schema">
          {hasSetup && isReceived && (
            <p className="pane-note">The Setup has not been run. Press Run to add its tables.</p>
          )}
          <SchemaBrowser />
        </Tabs.Content>
      </Tabs.Root>
      <Messages />
      <RunBar />
      <Hotspots />
    </section>
  );
}
