import { benchImporting, benchProduction } from './databases.js';
import { benchDrawing } from './drawing.js';
import { benchLimits } from './limits.js';
import { benchProposals } from './proposals.js';
import { benchReading } from './reading.js';
import { benchRunning, benchStart } from './start.js';
import { benchHottest, benchTiming } from './timing.js';

const BENCHMARKS = {
  reading: benchReading,
  drawing: benchDrawing,
  importing: benchImporting,
  production: benchProduction,
  proposals: benchProposals,
  timing: benchTiming,
  hottest: benchHottest,
  start: benchStart,
  running: benchRunning,
  limits: benchLimits,
};
const wanted = process.argv.slice(2);

for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (wanted.length === 0 || wanted.includes(name)) await run();
}
