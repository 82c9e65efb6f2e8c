import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { sendJson, startStandIn } from '../support/loopback.js';
import { startStore, useStore } from '../support/store.js';
import { tally, times, until } from '../support/wait.js';

const PASSWORD = 'a long passphrase';
const published = [];
let provider;

const api = useStore(async () => {
  provider = await startStandIn(({ url }, response) =>
    sendJson(response, 200, url === '/keys' ? { keys: published } : { jwks_uri: `${provider.url}/keys` }),
  );
  return { OIDC_ISSUER: provider.url, OIDC_AUDIENCE: 'shop', OIDC_ROLE_CLAIM: 'realm.roles', TRUST_PROXY: 'loopback' };
});

// Failures are counted by address, so each test speaks through the proxy header as a client of its own.
let clients = 0;
let from;
beforeEach(() => void (from = { 'x-forwarded-for': `2001:db8:${++clients}::1` }));
const me = (token) => api.as(token).send('GET', '/api/auth/me', undefined, from);
const logIn = (email, password = PASSWORD) => api.as(null).send('POST', '/api/auth/login', { email, password }, from);

async function newUser(role) {
  const user = await api.create('/api/users', { email: `${role}${++clients}@shop.example`, password: PASSWORD, role });
  return { ...user, token: (await logIn(user.email.toUpperCase())).body.accessToken };
}

async function expectRefused(token) {
  const { status, headers } = await me(token);
  expect([status, headers.get('www-authenticate')]).toEqual([401, expect.stringMatching(/^Bearer/)]);
}

test('a key is stored hashed, notes its use, names the actor, and is dead once revoked', async () => {
  const { id, key } = await api.create('/api/api-keys', { name: 'Till', role: 'staff' });
  const product = await api.as(key).product({ quantityInStock: 1 });
  expect((await api.all(`/api/stock/movements?productId=${product.id}`))[0].actor).toBe(`key:${id} (Till)`);
  expect((await api.get(`/api/api-keys/${id}`)).lastUsedAt).not.toBeNull();
  expect(JSON.stringify(await api.sql('SELECT * FROM api_keys'))).not.toContain(key);
  await api.must(204, 'DELETE', `/api/api-keys/${id}`);
  await expectRefused(key);
});

test('a demotion, a new password and a deletion each hold from the next request', async () => {
  const { id, email, token } = await newUser('admin');
  await api.as(token).get('/api/users');
  await api.must(204, 'PATCH', `/api/users/${id}`, { role: 'viewer' });
  await api.as(token).must(403, 'GET', '/api/users');
  await api.must(204, 'PATCH', `/api/users/${id}`, { password: 'another passphrase' });
  await expectRefused(token);
  const { accessToken } = (await logIn(email, 'another passphrase')).body;
  expect((await me(accessToken)).body).toMatchObject({ email, role: 'viewer' });
  await api.must(204, 'DELETE', `/api/users/${id}`);
  await expectRefused(accessToken);
});

test("a deleted customer's token is dead", async () => {
  const { id } = await api.create('/api/customers', { name: 'A' });
  const { accessToken } = await api.create(`/api/customers/${id}/tokens`);
  expect((await me(accessToken)).status).toBe(200);
  await api.must(204, 'DELETE', `/api/customers/${id}`);
  await expectRefused(accessToken);
});

test('expired, tampered, unsigned and wrong-audience tokens are refused', async () => {
  const { id, token } = await newUser('staff');
  const [{ token_secret: secret }] = await api.sql('SELECT token_secret FROM store');
  const now = Math.floor(Date.now() / 1000);
  const claims = { iss: 'inventrack', aud: 'inventrack', sub: `user:${id}`, ver: 1, exp: now + 60 };
  const sign = (changes) =>
    new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret));
  const unsigned = new UnsecuredJWT(claims).encode();
  const tampered = token.replace(/\..*\./, `.${unsigned.split('.')[1]}.`);
  for (const bad of [await sign({ exp: now - 1 }), await sign({ aud: 'other' }), unsigned, tampered, 'eyJ.a.b'])
    await expectRefused(bad);

  const brief = await sign({ exp: Math.floor(Date.now() / 1000) + 3 });
  expect((await me(brief)).status).toBe(200);
  await until(async () => (await me(brief)).status === 401);
});

test('a known key or token costs no query, and a token works on another process', async () => {
  const product = await api.product();
  const callers = [await api.asRole('viewer'), api.as((await newUser('viewer')).token)];
  for (const caller of callers) await caller.reread(product);
  const release = await api.hold('LOCK TABLE api_keys, users, products');
  for (const caller of callers) expect(await caller.reread(product)).toEqual(product);
  await release();
  const second = await startStore({ DATABASE_URL: api.databaseUrl });
  expect(await second.as((await newUser('viewer')).token).reread(product)).toEqual(product);
});

test('failed logins are limited alike for accounts that exist and that do not', async () => {
  const { email } = await newUser('staff');
  const seen = [];
  for (const address of [email, 'nobody@shop.example']) {
    from = { 'x-forwarded-for': `2001:db8:${++clients}::1` };
    const answers = await Promise.all(times(12, () => logIn(address, 'wrong')));
    seen.push([tally(answers), [...new Set(answers.map(({ body }) => body.detail))].sort()]);
  }
  expect(seen[0][0]).toEqual({ 401: 10, 429: 2 });
  expect(seen[1]).toEqual(seen[0]);
});

test('guessing keys is limited, without locking out a good key from the same address', async () => {
  const { key } = await api.create('/api/api-keys', { name: 'Good', role: 'viewer' });
  await me(key);
  const answers = await Promise.all(times(25, (n) => me(`guess-${n}`)));
  expect(tally(answers)).toEqual({ 401: 20, 429: 5 });
  await newUser('viewer').then(({ id }) => api.must(204, 'DELETE', `/api/users/${id}`));
  expect((await me(key)).status).toBe(200);
});

test('the last admin cannot be removed, not even by two requests at once', async () => {
  const store = await startStore({ ADMIN_API_KEY: '' });
  const admin = store.as(/Admin API key.*: (\S+)/.exec(store.process.output)[1]);
  expect((await admin.must(409, 'DELETE', '/api/api-keys/1')).code).toBe('last_admin');
  const { id } = await admin.create('/api/users', { email: 'boss@shop.example', password: PASSWORD, role: 'admin' });
  await Promise.all([
    admin.send('DELETE', '/api/api-keys/1'),
    admin.send('PATCH', `/api/users/${id}`, { role: 'staff' }),
  ]);
  expect(
    await store.sql(`SELECT FROM users WHERE role = 'admin' UNION ALL SELECT FROM api_keys WHERE revoked_at IS NULL`),
  ).toHaveLength(1);
});

describe('an OpenID Connect provider', () => {
  async function signerFor(kid, isPublished = true) {
    const { publicKey, privateKey } = await generateKeyPair('ES256');
    if (isPublished) published.splice(0, 1, { ...(await exportJWK(publicKey)), kid });
    const claims = {
      iss: provider.url,
      aud: 'shop',
      sub: 'ada',
      realm: { roles: ['other', 'staff'] },
      exp: Date.now() / 1000 + 60,
    };
    return (changes = {}) =>
      new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg: 'ES256', kid }).sign(privateKey);
  }

  test('its tokens get the role of their claim', async () => {
    const sign = await signerFor('first');
    expect((await me(await sign())).body).toMatchObject({ role: 'staff', actor: 'oidc:ada' });
    const { id } = await api.create('/api/customers', { name: 'Ada' });
    expect((await me(await sign({ realm: { roles: 'customer' }, customer_id: id }))).body.customerId).toBe(id);
    for (const roles of [[], 'customer']) expect((await me(await sign({ realm: { roles } }))).status).toBe(403);
    for (const changes of [{ aud: 'other' }, { iss: 'elsewhere' }, { exp: 1 }])
      await expectRefused(await sign(changes));
    await expectRefused(await (await signerFor('first', false))());
  });

  test('a rotated key is picked up, and a provider that is away is a 503', async () => {
    const token = await (await signerFor('second'))();
    await until(
      async () =>
        (await api.as(token).send('GET', '/api/auth/me', undefined, { 'x-forwarded-for': `2001:db8:${++clients}::1` }))
          .status === 200,
    );
    provider.stop();
    const unknown = await (await signerFor('third'))();
    await until(async () => (await me(unknown)).status === 503);
    expect((await me(token)).status).toBe(200);
  });
});
