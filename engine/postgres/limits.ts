export const PREVIEW_ROWS = 100;
export const PREVIEW_CHARACTERS = 500;
/** Of a notice, or of each part of an error. */
export const MAX_MESSAGE_CHARACTERS = 100_000;
export const MAX_NOTICES = 200;
