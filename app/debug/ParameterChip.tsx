interface Props {
  readonly number: number;
  readonly chosen: number | undefined;
  readonly type?: string;
  /** The keyboard reaches a parameter through the statement's list, not through every row. */
  readonly isInGrid?: boolean;
  onChoose(number: number): void;
}

export function ParameterChip({ number, chosen, type, isInGrid, onChoose }: Props) {
  return (
    <button
      type="button"
      className="chip"
      tabIndex={isInGrid ? -1 : undefined}
      aria-label={`Parameter ${number}${type ? `: ${type}` : ''}`}
      aria-pressed={number === chosen}
      onClick={(event) => {
        event.stopPropagation();
        onChoose(number);
      }}
    >
      <b>{number}</b> {type}
    </button>
  );
}
