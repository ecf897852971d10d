/** Two tiny WebAssembly modules, because one can have only one memory in Node.js 20 and Safari. */

const [I32, I64, F64] = [0x7f, 0x7e, 0x7c];
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const KIND = { function: 0, memory: 2, global: 3 };
const OP = {
  if: [0x04, 0x40],
  end: 0x0b,
  return: 0x0f,
  call: 0x10,
  localGet: 0x20,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Const: 0x41,
  i32Ne: 0x47,
  i32Sub: 0x6b,
  i32AtomicLoad: [0xfe, 0x10, 2, 0],
  i64Store: [0x37, 3, 0],
  f64Add: 0xa0,
  f64Mul: 0xa2,
  f64FromU32: 0xb8,
  i64FromF64: [0xfc, 0x06],
  ifGivingF64: [0x04, F64],
  else: 0x05,
  f64Const: 0x44,
};

type Bytes = (number | Bytes)[];
const flat = (bytes: Bytes): number[] =>
  bytes.flatMap((item) => (typeof item === 'number' ? item : flat(item)));
/** Everything here is shorter than 128, which keeps each count to one byte. */
const list = (...items: Bytes): Bytes => [items.length, items];
const sized = (bytes: Bytes): Bytes => list(...flat(bytes));
const name = (text: string): Bytes => list(...new TextEncoder().encode(text));
const signature = (parameters: number[], result: number): Bytes => [0x60, list(...parameters), list(result)];

/** Its one function has the first of the types, and is exported as `run`. */
function assemble(types: Bytes, imports: Record<string, Bytes>, body: Bytes): WebAssembly.Module {
  const functionCount = Object.values(imports).filter(([kind]) => kind === KIND.function).length;
  const sections: Bytes = [
    [SECTION.types, sized(list(...types))],
    [
      SECTION.imports,
      sized(list(...Object.entries(imports).map(([field, what]) => [name('env'), name(field), what]))),
    ],
    [SECTION.functions, sized(list(0))],
    [SECTION.exports, sized(list([name('run'), KIND.function, functionCount]))],
    [SECTION.code, sized(list(sized([list(), body, OP.end])))],
  ];
  return new WebAssembly.Module(Uint8Array.from(flat([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, sections])));
}

const run = (module: WebAssembly.Module, env: WebAssembly.ModuleImports): WebAssembly.ExportValue =>
  new WebAssembly.Instance(module, { env }).exports.run!;

/** `() => memory[0]` */
export function wordReader(memory: WebAssembly.Memory): WebAssembly.ExportValue {
  const sharedPage = [KIND.memory, 3, 1, 1];
  return run(assemble([signature([], I32)], { memory: sharedPage }, [OP.i32Const, 0, OP.i32AtomicLoad]), {
    memory,
  });
}

export interface ClockParts {
  /** PostgreSQL's. */
  readonly memory: WebAssembly.ImportValue;
  readonly other: WebAssembly.ImportValue;
  readonly nowNs: () => number;
  readonly ticker: WebAssembly.ImportValue;
  readonly left: WebAssembly.Global;
  readonly baseUs: WebAssembly.Global;
  readonly baseNs: WebAssembly.Global;
}

/**
 * WASI's clock_time_get:
 *
 *     (id, precision, result) => {
 *       if (id !== MONOTONIC) return other(id, precision, result);
 *       memory[result] = left ? (left--, (ticker() - baseUs) * 1000 + baseNs) : nowNs();
 *       return 0;
 *     }
 */
export function clockTimeGet(parts: ClockParts): WebAssembly.ExportValue {
  const [MONOTONIC, MUTABLE] = [1, 1];
  const [[id, precision, result], [other, nowNs, ticker], [left, baseUs, baseNs]] = [
    [0, 1, 2],
    [0, 1, 2],
    [0, 1, 2],
  ] as const;
  const module = assemble(
    [signature([I32, I64, I32], I32), signature([], F64), signature([], I32)],
    {
      memory: [KIND.memory, 0, 1],
      other: [KIND.function, 0],
      nowNs: [KIND.function, 1],
      ticker: [KIND.function, 2],
      left: [KIND.global, I32, MUTABLE],
      baseUs: [KIND.global, I32, MUTABLE],
      baseNs: [KIND.global, F64, MUTABLE],
    },
    [
      [OP.localGet, id, OP.i32Const, MONOTONIC, OP.i32Ne, OP.if],
      [OP.localGet, id, OP.localGet, precision, OP.localGet, result, OP.call, other, OP.return, OP.end],
      [OP.localGet, result, OP.globalGet, left, OP.ifGivingF64],
      [OP.globalGet, left, OP.i32Const, 1, OP.i32Sub, OP.globalSet, left],
      [OP.call, ticker, OP.globalGet, baseUs, OP.i32Sub, OP.f64FromU32],
      [
        OP.f64Const,
        [...new Uint8Array(Float64Array.of(1000).buffer)],
        OP.f64Mul,
        OP.globalGet,
        baseNs,
        OP.f64Add,
      ],
      [OP.else, OP.call, nowNs, OP.end],
      [OP.i64FromF64, OP.i64Store, OP.i32Const, 0],
    ],
  );
  return run(module, { ...parts });
}
