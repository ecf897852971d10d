import { useVirtualizer } from '@tanstack/react-virtual';
import { Download } from 'lucide-react';
import { useEffect, useMemo, useRef, type KeyboardEvent } from 'react';
import { nodeTitle } from '../../engine/plan/naming.ts';
import { FORMATS } from '../../engine/sql/options.ts';
import { writePlans } from '../../engine/write/write.ts';
import type { ViewProps } from '../result/view-props.ts';
import { selectNode, usePlans } from '../state/plans.ts';
import { CopyButton } from '../ui/CopyButton.tsx';
import { downloadText } from '../ui/download.ts';
import { Segments } from '../ui/Segments.tsx';
import { highlight } from './highlight.ts';
import './output.css';

const LINE_PX = 19;
/** Outputs up to this long are all in the document, so that they can be selected and searched as text. */
const ALWAYS_DRAWN_LINES = 1000;
const SEGMENTS = FORMATS.map((value) => ({ value, label: value.toUpperCase() }));

export function OutputView({ shown: { plan } }: ViewProps) {
  const format = usePlans((state) => state.format);
  const selectedId = usePlans((state) => state.selectedId);
  const { lines, nodeIds } = useMemo(() => writePlans([plan], format), [plan, format]);
  const columns = useMemo(() => lines.reduce((most, line) => Math.max(most, line.length), 0), [lines]);
  const text = (): string => `${lines.join('\n')}\n`;

  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => LINE_PX,
    overscan: lines.length <= ALWAYS_DRAWN_LINES ? lines.length : 30,
    paddingStart: 8,
    paddingEnd: 8,
  });
  const clickedId = useRef<number>(undefined);
  useEffect(() => {
    const index = nodeIds.indexOf(selectedId);
    const { startIndex = 0, endIndex = 0 } = list.range ?? {};
    const isOnScreen = clickedId.current === selectedId || (index >= startIndex && index < endIndex);
    clickedId.current = undefined;
    if (index >= 0 && !isOnScreen) list.scrollToIndex(index, { align: 'center' });
  }, [list, nodeIds, selectedId]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !plan.nodes[selectedId + step]) return;
    event.preventDefault();
    selectNode(selectedId + step);
  };

  return (
    <>
      <div className="toolbar">
        <Segments
          label="Output format"
          value={format}
          segments={SEGMENTS}
          onChange={(chosen) => usePlans.setState({ format: chosen })}
        />
        <span className="spacer" />
        <CopyButton text={text} />
        <button
          type="button"
          className="button"
          onClick={() => downloadText(`plan.${format === 'text' ? 'txt' : format}`, text())}
        >
          <Download className="muted" />
          Download
        </button>
      </div>
      <div
        ref={scroller}
        className="fill scroll output mono"
        role="region"
        aria-label="EXPLAIN output"
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div
          style={{
            height: list.getTotalSize(),
            width: `calc(${columns}ch + 28px)`,
            paddingTop: list.getVirtualItems()[0]?.start,
          }}
        >
          {list.getVirtualItems().map(({ index }) => {
            const node = plan.nodes[nodeIds[index] ?? -1];
            return (
              <div
                key={index}
                className="output-line"
                data-selected={node?.id === selectedId || undefined}
                onClick={node && (() => node.id !== selectedId && selectNode((clickedId.current = node.id)))}
              >
                {highlight(lines[index] ?? '', format, node && nodeTitle(node)).map(
                  ({ text: piece, kind }, at) =>
                    kind ? (
                      <span key={at} className={kind}>
                        {piece}
                      </span>
                    ) : (
                      piece
                    ),
                )}
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
