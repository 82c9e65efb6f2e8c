import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';

/** Browsers take Brotli only over HTTPS and on localhost, so there is gzip too. Brotli's highest level would slow the first start. */
const compress = {
  name: 'compress',
  writeBundle({ dir }) {
    for (const name of readdirSync(path.join(dir, 'assets'))) {
      const [file, params] = [path.join(dir, 'assets', name), { [constants.BROTLI_PARAM_QUALITY]: 6 }];
      writeFileSync(`${file}.br`, brotliCompressSync(readFileSync(file), { params }));
      writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)));
    }
  },
};

// `inventrack/client` resolves to this package's own build, just as it would in a project that installed it.
export default {
  plugins: [compress],
  build: { outDir: '../dist/web', emptyOutDir: true, chunkSizeWarningLimit: 1000 },
};
