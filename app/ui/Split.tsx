import { useId, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import './split.css';
import { useNarrow } from './use-narrow.ts';

interface Props {
  readonly main: ReactNode;
  readonly side: ReactNode;
  readonly sideAt: 'start' | 'end';
  readonly sidePercent: number;
  readonly sideName: string;
}

const MIN_PX = { side: 260, main: 300 };
const KEY_STEP_PX = 32;

/**
 * A main pane with a resizable one beside it, which closes when it is dragged small. On a narrow screen it goes below.
 * The libraries for this weigh a tenth of all that a link may load before its plan is drawn.
 */
export function Split({ main, side, sideAt, sidePercent, sideName }: Props) {
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const [percent, setPercent] = useState(sidePercent);
  if (useNarrow()) {
    return (
      <div className="stack">
        {main}
        {side}
      </div>
    );
  }

  const resize = (wanted: (box: DOMRect) => number, closesBelow: number): void => {
    const box = frame.current!.getBoundingClientRect();
    const px = wanted(box);
    setPercent(
      px < closesBelow ? 0 : (100 * Math.min(box.width - MIN_PX.main, Math.max(MIN_PX.side, px))) / box.width,
    );
  };
  const onPointerMove = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (currentTarget.hasPointerCapture(pointerId))
      resize(({ left, right }) => (sideAt === 'start' ? clientX - left : right - clientX), MIN_PX.side / 2);
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const direction =
      (Number(key === 'ArrowRight') - Number(key === 'ArrowLeft')) * (sideAt === 'start' ? 1 : -1);
    if (key === 'Enter') setPercent(percent === 0 ? sidePercent : 0);
    else if (direction)
      resize(
        ({ width }) => (width * percent) / 100 + direction * KEY_STEP_PX,
        direction < 0 ? MIN_PX.side - KEY_STEP_PX + 1 : 0,
      );
  };
  const divider = (
    <div
      key="divider"
      className="divider"
      role="separator"
      tabIndex={0}
      aria-label={`Resize the ${sideName}`}
      aria-orientation="vertical"
      aria-controls={id}
      aria-valuenow={Math.round(percent)}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
      onDoubleClick={() => setPercent(sidePercent)}
    />
  );
  const panes = [
    <div
      key="side"
      id={id}
      className="split-side"
      hidden={percent === 0}
      style={{ width: `${percent}%`, minWidth: MIN_PX.side }}
    >
      {side}
    </div>,
    divider,
    <div key="main" className="fill split-main">
      {main}
    </div>,
  ];
  return (
    <div ref={frame} className="fill split">
      {sideAt === 'start' ? panes : panes.toReversed()}
    </div>
  );
}
