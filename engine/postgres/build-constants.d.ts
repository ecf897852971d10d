/** Filled in by the build. */
declare const ENGINE_ASSETS: import('./assets.ts').AssetManifest;
