import { createDataSource } from './src/operations/database-setup/data-source.js';
import { Cluster } from './src/operations/embedded-postgres/cluster.js';
import { Settings } from './src/platform/config/settings.js';
import { schema } from './src/schema.js';

/** `DATABASE_URL`, or the embedded database of a running server. */
async function findDatabaseUrl({ databaseUrl, dataDir }: Settings): Promise<string> {
  if (databaseUrl) return databaseUrl;
  const cluster = new Cluster(dataDir);
  const server = await cluster.findServer();
  if (!server) throw new Error('Set DATABASE_URL, or keep `npm start` running.');
  return cluster.urlAt(server.port);
}

// The data source of the TypeORM command line: npm run typeorm -- migration:generate src/migrations/Name
export default findDatabaseUrl(new Settings()).then((url) => createDataSource(url, schema));
