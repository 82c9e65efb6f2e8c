// Compiles the given TypeScript files and folders into dist, as their tsconfig.json says. Vite's compiler is many times
// as fast as `tsc`, since it checks no types. `npm run typecheck` does that.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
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

for (const file of files) {
  const output = path.join('dist', file.replace(/\.ts$/, '.js'));
  const { code, map } = await transformWithOxc(readFileSync(file, 'utf8'), path.resolve(file), {
    target: 'es2022',
    sourcemap: true,
  });
  mkdirSync(path.dirname(output), { recursive: true });
  writeFileSync(output, `${code}//# sourceMappingURL=${path.basename(output)}.map\n`);
  const sources = [path.relative(path.dirname(output), file).replaceAll(path.sep, '/')];
  writeFileSync(`${output}.map`, JSON.stringify({ ...map, sources, sourcesContent: undefined }));
}
