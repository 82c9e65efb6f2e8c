import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { sendJson, startStandIn } from './loopback.js';

export const nowInSeconds = () => Math.floor(Date.now() / 1000);

/** An OpenID Connect provider on loopback. Like real ones, it dates its tokens in whole seconds. */
export async function startIdentityProvider() {
  const { publicKey, privateKey } = await generateKeyPair('RS256');
  const keys = [{ ...(await exportJWK(publicKey)), kid: 'one' }];
  const { url } = await startStandIn((request, response) =>
    sendJson(response, 200, request.url === '/keys' ? { keys } : { jwks_uri: `${url}/keys` }),
  );
  const sign = (claims) =>
    new SignJWT({ iss: url, sub: 'ada', iat: nowInSeconds(), exp: nowInSeconds() + 3600, ...claims })
      .setProtectedHeader({ alg: 'RS256', kid: 'one' })
      .sign(privateKey);
  return { url, sign };
}
