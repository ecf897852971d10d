import type { Found } from './found.ts';
import type { Line } from './lines.ts';
import { readXmlAt } from './xml.ts';
import { readYamlAt } from './yaml.ts';

/** Their libraries are as large as all other reading together, so the page swaps this module for one that loads it later. */
export function readRareFormatAt(lines: readonly Line[], start: number): Found | undefined {
  return readXmlAt(lines, start) ?? readYamlAt(lines, start);
}
