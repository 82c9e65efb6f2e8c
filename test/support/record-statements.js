// Loaded into a server by written-sql.test.ts. For each statement in written SQL, it notes where the statement was sent
// from and which columns came back.
import 'reflect-metadata';
import { appendFileSync } from 'node:fs';
import pg from 'pg';
import { BulkReader } from '../../dist/src/platform/database/bulk-reader.js';
import { Database } from '../../dist/src/platform/database/database.js';

const placesByText = new Map();
const noted = new Set();

function note(text, { fields }) {
  for (const place of placesByText.get(text) ?? []) {
    const line = `${JSON.stringify({ place, columns: fields.map(({ name }) => name) })}\n`;
    if (!noted.has(line)) appendFileSync(process.env.STATEMENTS_FILE, line);
    noted.add(line);
  }
}

const METHODS = [
  [Database, ['read', 'readEach', 'readOnControlPool', 'scan', 'write', 'writeOne', 'writeWithoutWaiting']],
  [BulkReader, ['read', 'scan']],
];
for (const [{ prototype }, names] of METHODS) {
  for (const name of names) {
    const method = prototype[name];
    prototype[name] = function (statement, ...rest) {
      const place = /src\/[^:]+:\d+/.exec(
        new Error().stack.split('\n')[2].replaceAll('\\', '/').split(process.env.PROJECT_ROOT)[1],
      )?.[0];
      placesByText.set(statement.text, new Set(placesByText.get(statement.text)).add(place));
      return method.call(this, statement, ...rest);
    };
  }
}

const { query } = pg.Client.prototype;
pg.Client.prototype.query = function (config, ...rest) {
  let text = config.text ?? config;
  if (/^DECLARE /.test(text)) this.cursorText = text.replace(/^.*? CURSOR FOR /, '');
  if (/^FETCH /.test(text)) text = this.cursorText;
  const running = query.call(this, config, ...rest);
  if (running instanceof pg.Query) running.on('end', (result) => note(text, result));
  else if (running instanceof Promise) running.then((result) => note(text, result)).catch(() => undefined);
  return running;
};
