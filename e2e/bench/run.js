import { benchDrawing } from './drawing.js';
import { benchReading } from './reading.js';

const BENCHMARKS = { reading: benchReading, drawing: benchDrawing };
const wanted = process.argv.slice(2);

for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (wanted.length === 0 || wanted.includes(name)) await run();
}
