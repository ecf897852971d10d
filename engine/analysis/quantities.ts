const formats = new Map<number, Intl.NumberFormat>();

function fixed(value: number, decimals: number): string {
  let format = formats.get(decimals);
  if (!format) {
    format = new Intl.NumberFormat('en-US', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
    formats.set(decimals, format);
  }
  return format.format(value);
}

/** Three significant digits, or all of the whole ones. */
function short(value: number): string {
  return fixed(value, value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2);
}

export function formatMs(ms: number): string {
  if (ms < 0.9995) return `${fixed(ms, 3)} ms`;
  if (ms < 999.5) return `${short(ms)} ms`;
  if (ms < 120_000) return `${short(ms / 1000)} s`;
  return ms < 7_200_000 ? `${short(ms / 60_000)} min` : `${short(ms / 3_600_000)} h`;
}

export const formatCount = (count: number): string => fixed(count, 0);

/** For places where width is scarce: 9,800, 12.3k, 4.50M. */
export function formatCompact(count: number): string {
  if (count < 9999.5) return fixed(count, 0);
  if (count >= 1e15) return count.toExponential(1);
  const step = Math.min(3, Math.floor(Math.log10(count * 1.0005) / 3) - 1);
  return short(count / 1000 ** (step + 1)) + 'kMBT'.charAt(step);
}

export const formatCost = (cost: number): string => (cost < 99.95 ? fixed(cost, 2) : formatCompact(cost));

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${fixed(bytes, 0)} B`;
  const step = Math.min(4, Math.floor(Math.log2(bytes) / 10));
  const value = bytes / 1024 ** step;
  return `${Number.isInteger(value) ? fixed(value, 0) : short(value)} ${'kMGT'.charAt(step - 1)}B`;
}

export function formatShare(share: number): string {
  return share > 0 && share < 0.005 ? '<1%' : `${fixed(share * 100, 0)}%`;
}

export const formatFactor = (factor: number): string =>
  `${factor < 9.95 ? fixed(factor, 1) : formatCompact(factor)}×`;

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

export const compactRows = (count: number): string =>
  `${formatCompact(count)} ${Math.round(count) === 1 ? 'row' : 'rows'}`;

export const BLOCK_BYTES = 8192;
