import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '../platform/installation.js';

function count(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Loads a command only when it is run: the framework takes a second to load, and most commands do without it. */
function lazily<Args extends unknown[]>(
  load: () => Promise<{ run: (...args: Args) => Promise<void> }>,
): (...args: Args) => Promise<void> {
  return async (...args) => (await load()).run(...args);
}

function addStoreCommands(program: Command): void {
  program
    .command('serve')
    .description('serve the API (the default)')
    .action(lazily(() => import('./serve.command.js')));
  program
    .command('worker')
    .description('run background jobs without serving the API')
    .action(lazily(() => import('./worker.command.js')));
  program
    .command('seed')
    .description('fill an empty store with a generated shop')
    .option('--products <count>', 'number of products', count(1, 2_000_000), 200)
    .option('--orders <count>', 'number of orders', count(0, 1_000_000), 300)
    .action(lazily(() => import('./seed.command.js')));
  program
    .command('key')
    .description('make a new admin API key and print it')
    .option('--name <name>', 'what to call the key', 'Command line')
    .action(lazily(() => import('./key.command.js')));
  program
    .command('backup <file>')
    .description('write the whole store to a file; the server may go on running')
    .action(lazily(() => import('./backup.command.js')));
  program
    .command('restore <file>')
    .description('load a backup into an empty store; no server may be running on it')
    .action(lazily(() => import('./restore.command.js')));
  program
    .command('health')
    .description('ask the server at HOST and PORT whether it is healthy; the exit code is 0 if so')
    .action(lazily(() => import('./health.command.js')));
  program
    .command('openapi <file>')
    .description('write the OpenAPI description to a file')
    .action(lazily(() => import('./openapi.command.js')));
}

function addClientCommands(program: Command): void {
  const clientCommand = (name: string): Command =>
    program
      .command(name)
      .option('--url <url>', 'the server (default: INVENTRACK_URL, else HOST and PORT)')
      .option('--key <key>', 'an API key (default: INVENTRACK_API_KEY, else ADMIN_API_KEY)');

  clientCommand('import <file>')
    .description('import into a running server, from CSV, TSV, XLSX, JSON or NDJSON')
    .addOption(
      new Option('--as <what>', 'what the file holds')
        .choices(['products', 'customers', 'suppliers'])
        .default('products'),
    )
    .option('--dry-run', 'report without storing anything')
    .option('--skip-errors', 'store the good rows although others have errors')
    .option('--location <id>', 'quantities are counts at this location')
    .option('--map <field=column>', 'the column for a field; can be repeated', collect)
    .option('--encoding <name>', 'such as windows-1251')
    .option('--decimal <mark>', 'point or comma')
    .option('--sheet <name>', "a workbook's sheet")
    .option('--round', 'round numbers of more than 4 places instead of refusing them')
    .option('--country <code>', "for customers' addresses that name none")
    .action(lazily(() => import('./import.command.js')));
  clientCommand('export')
    .description('export from a running server')
    .addArgument(
      new Argument('[what]')
        .choices([
          'products',
          'orders',
          'movements',
          'customers',
          'suppliers',
          'invoices',
          'credit-notes',
          'payments',
          'refunds',
          'lots',
        ])
        .default('products'),
    )
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .addOption(
      new Option('--format <format>', "default: the file's extension, else ndjson").choices(['ndjson', 'json', 'csv']),
    )
    .option('--filter <name=value>', "one of the list's filters; can be repeated", collect)
    .action(lazily(() => import('./export.command.js')));
}

export function buildProgram(): Command {
  const program = new Command('inventrack')
    .description('A self-hosted inventory and order API. Settings come from the environment or .env.')
    .version(VERSION);
  addStoreCommands(program);
  addClientCommands(program);
  return program;
}
