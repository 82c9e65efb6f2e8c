import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { addAbortSignal, PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  type CallHandler,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import busboy from 'busboy';
import type { Request } from 'express';
import { lastValueFrom, type Observable, of } from 'rxjs';
import { Failure, InvalidInput, messageOf, Unavailable } from '../failures.js';
import { explainFullFolder, withTemporaryFile } from '../temporary-file.js';
import { assertReadable, bodyCutOff, bodyTooLarge, bodyTooSlow } from './request-body.js';

const MAX_BYTES = 200 * 1024 * 1024;
const MULTIPART_OVERHEAD_BYTES = 64 * 1024;
const MAX_UPLOADS = 4;
const IDLE_MS = 30_000;

export interface Upload {
  path: string;
  /** A hash of the file, used in place of the body when requests are compared under an Idempotency-Key. */
  digest: string;
}

export type RequestWithUpload = Request & { upload?: Upload };

export const UploadedPath = createParamDecorator(
  (_data: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<RequestWithUpload>().upload?.path,
);

/**
 * Saves the raw body, or the multipart field `file`, to a temporary file for as long as the handler runs. So a slow
 * upload holds no database connection, and one that breaks off never reaches the handler.
 */
@Injectable()
export class UploadInterceptor implements NestInterceptor {
  private running = 0;

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<RequestWithUpload>();
    const isMultipart = /^multipart\/form-data.*boundary=/i.test(request.headers['content-type'] ?? '');
    const maxBytes = MAX_BYTES + (isMultipart ? MULTIPART_OVERHEAD_BYTES : 0);
    assertReadable(request, maxBytes);
    if (this.running >= MAX_UPLOADS) {
      throw new Unavailable('too_many_uploads', `${MAX_UPLOADS} uploads are already under way.`, 5);
    }

    this.running++;
    try {
      return await withTemporaryFile('upload', async (file) => {
        const body = watchedBody(request, maxBytes);
        request.upload = {
          path: file,
          digest: await (isMultipart ? saveField(request, body, file) : save(body, file)),
        };
        return of(await lastValueFrom(next.handle()));
      });
    } finally {
      this.running--;
    }
  }
}

/** A copy of the body that fails when it is cut off, stalls or grows too large. The request stays open for the answer. */
function watchedBody(request: Request, maxBytes: number): Readable {
  const body = new PassThrough();
  const idle = setTimeout(() => body.destroy(bodyTooSlow()), IDLE_MS);
  let size = 0;
  const count = (chunk: Buffer): void => {
    idle.refresh();
    if ((size += chunk.length) > maxBytes) body.destroy(bodyTooLarge(MAX_BYTES));
  };
  request.on('data', count).on('aborted', () => body.destroy(bodyCutOff()));
  body.on('close', () => {
    clearTimeout(idle);
    request.off('data', count);
  });
  if (request.destroyed) body.destroy(bodyCutOff());
  return request.pipe(body);
}

async function save(source: Readable, file: string): Promise<string> {
  const digest = createHash('sha256');
  source.on('data', (chunk: Buffer) => digest.update(chunk));
  await pipeline(source, createWriteStream(file)).catch((error: unknown) => {
    throw explainFullFolder(error);
  });
  return digest.digest('base64url');
}

async function saveField({ headers }: Request, body: Readable, file: string): Promise<string> {
  const failed = new AbortController();
  let saved: Promise<string> | undefined;
  try {
    const form = addAbortSignal(failed.signal, busboy({ headers }));
    const refuse = (name: string): void =>
      failed.abort(InvalidInput.of(name, 'is not expected: send one file as `file`, and options in the query string'));
    form.on('field', refuse).on('file', (name, stream) => {
      stream.on('error', () => undefined);
      if (name !== 'file' || saved) return refuse(name);
      saved = save(stream, file);
      saved.catch((error: unknown) => failed.abort(error));
    });
    await pipeline(body, form);
  } catch (error) {
    body.destroy();
    await saved?.catch(() => undefined);
    const cause: unknown = failed.signal.reason ?? error;
    if (cause instanceof Failure) throw cause;
    throw new Failure('invalid', 'malformed_multipart', `The multipart body is broken: ${messageOf(cause)}.`);
  }
  if (!saved) throw InvalidInput.of('file', 'is required');
  return saved;
}
