import type { LucideIcon } from 'lucide-react';

interface Props {
  readonly icon: LucideIcon;
  readonly label: string;
  onFiles(files: readonly File[]): Promise<void>;
}

export function FileButton({ icon: Icon, label, onFiles }: Props) {
  return (
    <label className="button open-file">
      <Icon className="muted" />
      <span className="wide-only">{label}</span>
      <input
        type="file"
        className="visually-hidden"
        multiple
        onChange={({ target }) => void onFiles([...(target.files ?? [])]).then(() => (target.value = ''))}
      />
    </label>
  );
}
