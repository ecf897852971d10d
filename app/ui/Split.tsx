import type { ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import './split.css';
import { useNarrow } from './use-narrow.ts';

interface Props {
  readonly main: ReactNode;
  readonly side: ReactNode;
  readonly sideAt: 'start' | 'end';
  readonly sideSize: string;
  readonly sideName: string;
}

/** A main pane with a resizable one beside it. On a narrow screen the side pane goes below. */
export function Split({ main, side, sideAt, sideSize, sideName }: Props) {
  if (useNarrow()) {
    return (
      <div className="stack">
        {main}
        {side}
      </div>
    );
  }
  const sidePanel = (
    <Panel defaultSize={sideSize} minSize={260} collapsible>
      {side}
    </Panel>
  );
  return (
    <Group className="fill">
      {sideAt === 'start' && sidePanel}
      {sideAt === 'start' && <Separator className="divider" aria-label={`Resize the ${sideName}`} />}
      <Panel minSize={300}>{main}</Panel>
      {sideAt === 'end' && <Separator className="divider" aria-label={`Resize the ${sideName}`} />}
      {sideAt === 'end' && sidePanel}
    </Group>
  );
}
