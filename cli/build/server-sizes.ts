/**
 * PostgreSQL works out what fits into work_mem from `sizeof` of its hash entries, and those hold pointers. With
 * 32-bit pointers it would expect fewer batches than a server does, and choose other plans. These are the constants
 * in pglite.wasm that differ, with their 64-bit values. Each only feeds an estimate or a limit, never an address.
 *
 * The offsets are from `wasm-objdump -d` of the pinned release; a function is found by the constants around them.
 */
const CONSTANTS: Readonly<Record<string, readonly Change[]>> = {
  ExecChooseHashTableSize: [
    [0x20b022, 24, 32], // A row's overhead.
    [0x20b081, 68, 116], // The same with a skew bucket.
    [0x20b21e, 28, 40], // The same with a bucket pointer.
    // Shifts by the size of a bucket pointer.
    ...[0x20b10a, 0x20b143, 0x20b1d5, 0x20b20e, 0x20b270].map((at): Change => [at, 2, 3]),
  ],
  hash_agg_entry_size: [[0x203f23, 12, 16]],
  EstimateTupleHashTableSpace: [
    [0x1e80fb, 12, 16],
    [0x1e812d, 32, 48],
  ],
  ExecEstimateCacheEntryOverheadBytes: [
    [0x296859, 8, 16],
    [0x296863, 28, 48],
  ],
};

/** `tbm_calculate_entries` divides by 56 where a server divides by 64, which takes one byte more to write. */
const BITMAP_DIVISIONS = [0x28ac5c, 0x294e5d];

type Change = readonly [offset: number, from: number, to: number];

const OPCODE = { i32Const: 0x41, f64Const: 0x44, i32Divide: 0x6e, i32ShiftRight: 0x76 };

/** As a signed LEB128 of one or two bytes, or as a double. */
function operand(opcode: number | undefined, value: number): Buffer {
  if (opcode === OPCODE.f64Const) return Buffer.from(Float64Array.of(value).buffer);
  return Buffer.from(value < 64 ? [value] : [value | 0x80, 0]);
}

export function withServerSizes(original: Buffer): Buffer {
  const wasm = Buffer.from(original);
  const replace = (name: string, at: number, from: Buffer, to: Buffer): void => {
    if (!wasm.subarray(at, at + from.length).equals(from) || to.length !== from.length)
      throw new Error(`${name} is not where it was in pglite.wasm. Update cli/build/server-sizes.ts.`);
    wasm.set(to, at);
  };
  for (const [name, changes] of Object.entries(CONSTANTS)) {
    for (const [at, from, to] of changes)
      replace(name, at + 1, operand(wasm[at], from), operand(wasm[at], to));
  }
  for (const at of BITMAP_DIVISIONS) {
    const { i32Const, i32Divide, i32ShiftRight } = OPCODE;
    replace(
      'tbm_calculate_entries',
      at,
      Buffer.of(i32Const, 56, i32Divide),
      Buffer.of(i32Const, 6, i32ShiftRight),
    );
  }
  return wasm;
}
