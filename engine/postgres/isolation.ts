/** Cross-origin isolation gives the page a clock that ticks every 5 µs, not 100, and shared memory for Cancel. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
} as const;
