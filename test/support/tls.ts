import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { loopbackCertificate } from './http2.js';
import { scratchFolder } from './process.js';

/** Settings that make a server speak TLS, and so its test client HTTP/2. */
export async function tlsSettings() {
  const { cert, private: key } = await loopbackCertificate();
  const [TLS_CERT, TLS_KEY] = ['cert', 'key'].map((name) => path.join(scratchFolder(), name));
  writeFileSync(TLS_CERT, cert);
  writeFileSync(TLS_KEY, key);
  return { TLS_CERT, TLS_KEY };
}
