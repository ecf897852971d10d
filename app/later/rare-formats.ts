import type { readRareFormatAt as read } from '../../engine/read/rare-formats.ts';
import { useParts } from './later.tsx';

/** What `#rare-formats` stands for in the page. See `waitsForReaders`. */
export const readRareFormatAt: typeof read = (lines, start) =>
  useParts.getState().readRareFormatAt?.(lines, start);
