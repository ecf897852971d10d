import { benchImporting, benchProduction } from './databases.js';
import { benchDrawing } from './drawing.js';
import { benchProposals } from './proposals.js';
import { benchReading } from './reading.js';

const BENCHMARKS = {
  reading: benchReading,
  drawing: benchDrawing,
  importing: benchImporting,
  production: benchProduction,
  proposals: benchProposals,
};
const wanted = process.argv.slice(2);

for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (wanted.length === 0 || wanted.includes(name)) await run();
}
