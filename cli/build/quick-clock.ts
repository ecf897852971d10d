/**
 * libc's clock_gettime splits nanoseconds into seconds and a rest with a 64-bit division, which is a fifth of what
 * timing a row costs. This puts a floating-point one in its place. That can come out one second too high, which shows
 * in a negative rest and is taken back, so the result is the same.
 *
 * The offset is from `wasm-objdump -d` of the pinned release. Local 1 is the timespec, 3 the nanoseconds, 4 is free.
 */
const AT = 0x66b881;
const ORIGINAL =
  '200241086a2200410036020c20002003428094ebdc03802204370300200020032004428094ebdc037e7d3e02082001200229031037030820012002290308370300';

const BILLION = { i64: '428094ebdc03', f64: '440000000065cdcd41' };
const REPLACEMENT = [
  `2003 b9 ${BILLION.f64} a3 fc06 2104`, // seconds = trunc(double(ns) / 1e9)
  `2003 2004 ${BILLION.i64} 7e 7d 2103`, // rest = ns - seconds * 1e9
  '2001 2004 2003 423f 87 7c 370300', // tv_sec = seconds + (rest >> 63)
  `2001 2003 2003 423f 87 ${BILLION.i64} 83 7c 370308`, // tv_nsec = rest + ((rest >> 63) & 1e9)
  '01', // nop, to keep the length
].join('');

export function withQuickClock(original: Buffer): Buffer {
  const wasm = Buffer.from(original);
  const replacement = Buffer.from(REPLACEMENT.replaceAll(' ', ''), 'hex');
  if (wasm.toString('hex', AT, AT + replacement.length) !== ORIGINAL)
    throw new Error('clock_gettime is not where it was in pglite.wasm. Update cli/build/quick-clock.ts.');
  wasm.set(replacement, AT);
  return wasm;
}
