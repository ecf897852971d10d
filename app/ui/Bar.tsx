export function Bar({ fraction }: { readonly fraction: number }) {
  return (
    <span className="bar" aria-hidden>
      <span style={{ width: `${Math.min(1, fraction) * 100}%` }} />
    </span>
  );
}
