import { createReadStream, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { catalogueFile } from './catalogue.js';
import { createDatabase, folder, sql, withServer } from './lab.js';
import { runTool } from './load.js';
import { history } from './shop.js';

export const FIRST_RELEASE = '840bb3b';

/** A new folder with the files of a commit. */
export async function checkOut(commit) {
  const project = mkdtempSync(path.join(folder, 'commit-'));
  await runTool('git', ['archive', '--output', `${project}.tar`, commit]);
  await runTool('tar', ['-xf', `${project}.tar`, '-C', project]);
  return project;
}

let built;

/** Runs `use` with a server of the first release, on a shop that it has made itself. */
export async function withReleasedShop(count, use) {
  const project = await (built ??= checkOut(FIRST_RELEASE).then(async (files) => {
    await runTool('npm', ['--prefix', files, 'run', 'build']);
    return files;
  }));
  const [url, file] = [await createDatabase(undefined, { isMigrated: false }), await catalogueFile(count)];
  await withServer(url, (server) => server.call('POST', '/api/products/import', createReadStream(file)), project);
  for (const statement of [history(count), 'VACUUM ANALYZE', 'CHECKPOINT']) await sql(url, statement);
  return withServer(url, (server) => use(server, url), project);
}
