import { ReadError } from '../read/errors.ts';

export const newerVersion = (what: string): ReadError =>
  new ReadError(
    `This ${what} was made by a newer version of Planscope.`,
    'Reload the page, or update Planscope.',
  );

export const damaged = (what: string, detail = ''): ReadError =>
  new ReadError(`This ${what} is damaged${detail && `: ${detail}`}.`, `Ask for the ${what} again.`);
