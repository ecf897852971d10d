import { RadioGroup } from 'radix-ui';

export interface Segment<Value extends string> {
  readonly value: Value;
  readonly label: string;
  /** Why it cannot be chosen. */
  readonly unavailable?: string;
}

interface Props<Value extends string> {
  readonly label: string;
  readonly value: Value | undefined;
  readonly segments: readonly Segment<Value>[];
  onChange(value: Value): void;
}

export function Segments<Value extends string>({ label, value, segments, onChange }: Props<Value>) {
  return (
    <RadioGroup.Root
      className="segments"
      aria-label={label}
      value={value ?? ''}
      onValueChange={(chosen) => onChange(chosen as Value)}
    >
      {segments.map((segment) => (
        <RadioGroup.Item
          key={segment.value}
          value={segment.value}
          disabled={segment.unavailable !== undefined}
          title={segment.unavailable}
        >
          {segment.label}
        </RadioGroup.Item>
      ))}
    </RadioGroup.Root>
  );
}
