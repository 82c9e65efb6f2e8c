import { writeFile } from 'node:fs/promises';
import { NestFactory } from '@nestjs/core';
import { AppModule } from '../app.module.js';
import { buildOpenApi } from '../openapi.js';
import { Environment } from '../platform/config/environment.js';
import { Settings } from '../platform/config/settings.js';

export async function run(file: string): Promise<void> {
  // In preview mode Nest makes no provider, so no database is needed.
  const root = AppModule.forRoot(new Settings(new Environment({})), '');
  const app = await NestFactory.create(root, { preview: true, logger: false, abortOnError: false });
  await writeFile(file, `${JSON.stringify(buildOpenApi(app), null, 2)}\n`);
}
