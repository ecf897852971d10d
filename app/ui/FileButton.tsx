import type { LucideIcon } from 'lucide-react';

interface Props {
  readonly icon: LucideIcon;
  readonly label: string;
  onFile(file: File): Promise<void>;
}

export function FileButton({ icon: Icon, label, onFile }: Props) {
  return (
    <label className="button open-file">
      <Icon className="muted" />
      <span className="wide-only">{label}</span>
      <input
        type="file"
        className="visually-hidden"
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) void onFile(file).then(() => (target.value = ''));
        }}
      />
    </label>
  );
}
