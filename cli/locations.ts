/** The built app. This code runs as dist/cli/planscope.js. */
export const APP_FOLDER = new URL(/* @vite-ignore */ '../app/', import.meta.url);
