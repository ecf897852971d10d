export const PREVIEW_ROWS = 100;
export const MAX_NOTICES = 200;
