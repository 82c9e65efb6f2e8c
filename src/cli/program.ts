import { Command, InvalidArgumentError } from 'commander';
import { VERSION } from '../platform/installation.js';
import { createKey } from './key.command.js';
import { writeOpenApi } from './openapi.command.js';
import { seed } from './seed.command.js';
import { serve } from './serve.command.js';

function count(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function buildProgram(): Command {
  const program = new Command('inventrack')
    .description('A self-hosted inventory and order API. Settings come from the environment or .env.')
    .version(VERSION);

  program.command('serve', { isDefault: true }).description('serve the API (the default)').action(serve);
  program
    .command('seed')
    .description('fill an empty store with a generated shop')
    .option('--products <count>', 'number of products', count(1, 2_000_000), 200)
    .option('--orders <count>', 'number of orders', count(0, 1_000_000), 300)
    .action(seed);
  program
    .command('key')
    .description('make a new admin API key and print it')
    .option('--name <name>', 'what to call the key', 'Command line')
    .action(createKey);
  program.command('openapi <file>').description('write the OpenAPI description to a file').action(writeOpenApi);
  return program;
}
