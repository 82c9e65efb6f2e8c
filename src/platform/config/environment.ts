import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { UsageError } from '../failures.js';

/** Reads typed values from environment variables, and collects every bad one so that one start reports them all. */
export class Environment {
  private readonly problems: string[] = [];

  constructor(private readonly variables: NodeJS.Dict<string>) {}

  /** The process's environment, over a `.env` file in the working folder. */
  static load(): Environment {
    const fromFile = existsSync('.env') ? parseEnv(readFileSync('.env', 'utf8').replace(/^\uFEFF/, '')) : {};
    return new Environment({ ...fromFile, ...process.env });
  }

  text(name: string): string | undefined {
    return this.variables[name]?.trim() || undefined;
  }

  /** `parse` answers undefined for a bad value. The value is never repeated, as it may be a secret. */
  parsed<T>(name: string, expected: string, parse: (text: string) => T | undefined): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = parse(text);
    this.require(value !== undefined, `${name} must be ${expected}.`);
    return value;
  }

  integer(name: string, min: number, max: number): number | undefined {
    return this.parsed(name, `a whole number from ${min} to ${max}`, (text) =>
      /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined,
    );
  }

  oneOf<T extends string>(name: string, choices: readonly T[]): T | undefined {
    return this.parsed(name, `one of ${choices.join(', ')}`, (text) =>
      choices.find((choice) => choice === text.toLowerCase()),
    );
  }

  flag(name: string): boolean | undefined {
    const value = this.oneOf(name, ['true', 'false']);
    return value && value === 'true';
  }

  url(name: string, schemes: string[]): string | undefined {
    return this.parsed(name, `a URL that starts with ${schemes.map((each) => `${each}://`).join(' or ')}`, (text) =>
      URL.canParse(text) && schemes.includes(new URL(text).protocol.slice(0, -1)) ? text : undefined,
    );
  }

  require(condition: boolean, problem: string): void {
    if (!condition) this.problems.push(problem);
  }

  assertValid(): void {
    if (this.problems.length > 0) throw new UsageError(this.problems.join('\n'));
  }
}
