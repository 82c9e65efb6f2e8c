// Compiles the given TypeScript files and folders into dist, as their tsconfig.json says. Vite's compiler is many times
// as fast as `tsc`, since it checks no types. `npm run typecheck` does that.
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { transformWithOxc } from 'vite';

const files = process.argv
  .slice(2)
  .flatMap((source) =>
    statSync(source).isDirectory()
      ? readdirSync(source, { recursive: true }).map((name) => path.join(source, name))
      : source,
  )
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts'));

/** In one step, since `npm run dev` may load the file at any moment. */
function replaceFile(file, text) {
  const draft = `dist/.draft-${process.pid}`;
  writeFileSync(draft, text);
  renameSync(draft, file);
}

function stopAt(error) {
  console.error(error.message);
  process.exit(1);
}

for (const file of files) {
  const output = path.join('dist', file.replace(/\.ts$/, '.js'));
  const { code, map } = await transformWithOxc(readFileSync(file, 'utf8'), path.resolve(file), {
    target: 'es2022',
    sourcemap: true,
  }).catch(stopAt);
  mkdirSync(path.dirname(output), { recursive: true });
  replaceFile(output, `${code}//# sourceMappingURL=${path.basename(output)}.map\n`);
  const sources = [path.relative(path.dirname(output), file).replaceAll(path.sep, '/')];
  replaceFile(`${output}.map`, JSON.stringify({ ...map, sources, sourcesContent: undefined }));
}
