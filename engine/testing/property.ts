import * as fc from 'fast-check';

/** A property check that gives the same cases on every run. */
export function check(property, numRuns = 200) {
  fc.assert(property, { seed: 20_261_220, numRuns });
}
