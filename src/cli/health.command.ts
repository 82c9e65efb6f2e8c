import { Agent, request } from 'undici';
import { Environment } from '../platform/config/environment.js';
import { messageOf, UsageError } from '../platform/failures.js';
import { ownServerUrl } from './api-call.js';

const TIMEOUT_MS = 5_000;

export async function run(): Promise<void> {
  const url = `${ownServerUrl(Environment.load())}/health`;
  // The certificate is for the server's public name, not for this address, and the request holds no secret.
  const dispatcher = new Agent({ connect: { rejectUnauthorized: false } });
  try {
    const { statusCode, body } = await request(url, { dispatcher, signal: AbortSignal.timeout(TIMEOUT_MS) });
    console.log(await body.text());
    if (statusCode !== 200) process.exitCode = 1;
  } catch (error) {
    throw new UsageError(`No answer from ${url}: ${messageOf(error)}. Is the server running? See HOST and PORT.`);
  } finally {
    await dispatcher.destroy();
  }
}
