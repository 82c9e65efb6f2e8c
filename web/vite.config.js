// `inventrack/client` resolves to this package's own build, just as it would in a project that installed it.
export default {
  build: { outDir: '../dist/web', emptyOutDir: true, chunkSizeWarningLimit: 2000 },
};
