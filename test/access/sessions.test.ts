import { SignJWT } from 'jose';
import { exampleOf } from '../support/examples.js';
import { nowInSeconds, startIdentityProvider } from '../support/identity-provider.js';
import { operations } from '../support/openapi.js';
import { startStore, useStore } from '../support/store.js';
import { sleep, tally, times, until } from '../support/wait.js';

const PASSWORD = 'choose a long passphrase';
const PROMISED_MS = 250;
let provider, settings, second;
const api = useStore(async () => {
  provider = await startIdentityProvider();
  return (settings = { OIDC_ISSUER: provider.url, OIDC_AUDIENCE: 'shop', TRUST_PROXY: 'loopback' });
});
beforeAll(async () => void (second = await startStore({ ...settings, DATABASE_URL: api.databaseUrl })));

// Failures are counted by address, so each test speaks through the proxy header as a client of its own.
let count = 0;
let from;
beforeEach(() => void (from = { 'x-forwarded-for': `2001:db8:${++count}::1` }));

const post = (token, route, body = undefined) => api.as(token).send('POST', `/api/auth/${route}`, body, from);
const logIn = (email, password = PASSWORD) => post(null, 'login', { email, password });
const changePassword = (token, currentPassword, newPassword) =>
  post(token, 'password', { currentPassword, newPassword });
const statusesOf = (tokens, store = api) =>
  Promise.all(tokens.map(async (token) => (await store.as(token).send('GET', '/api/auth/me', undefined, from)).status));
const newCustomer = () => api.create('/api/customers', { name: 'Ada' });
const tokenOf = async ({ id }) => (await api.create(`/api/customers/${id}/tokens`)).accessToken;

async function newUser(sessions, fields = {}) {
  const email = `clerk${++count}@shop.example`;
  const user = await api.create('/api/users', { email, password: PASSWORD, role: 'viewer', ...fields });
  const logins = await Promise.all(times(sessions, () => logIn(email)));
  return { ...user, tokens: logins.map(({ body }) => body.accessToken) };
}

/** As the first release signed them: without an id, and a customer's without a version. */
async function firstReleaseToken(claims) {
  const [{ token_secret: secret }] = await api.sql('SELECT token_secret FROM store');
  return new SignJWT({
    iss: 'inventrack',
    aud: 'inventrack',
    iat: nowInSeconds(),
    exp: nowInSeconds() + 900,
    ...claims,
  })
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .sign(Buffer.from(secret));
}

/** The last character of a signature has bits to spare, so this is the same signature. */
const respelled = (token) => token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);

async function expectOnBothProcesses(tokens, statuses) {
  expect(await statusesOf(tokens)).toEqual(statuses);
  await sleep(PROMISED_MS);
  expect(await statusesOf(tokens, second)).toEqual(statuses);
}

describe('logging out', () => {
  const twoOfACustomer = async (make) => {
    const customer = await newCustomer();
    return Promise.all([make(customer), tokenOf(customer)]);
  };
  const ofProvider = (claims) => provider.sign({ aud: 'shop', role: 'staff', ...claims });

  test.each([
    ["a user's token", async () => (await newUser(2)).tokens],
    ["a customer's token", () => twoOfACustomer(tokenOf)],
    ["a first release's token", () => twoOfACustomer(({ id }) => firstReleaseToken({ sub: `customer:${id}` }))],
    ["a provider's token", () => Promise.all([ofProvider({ jti: 'a', exp: 1e15 }), ofProvider({ jti: 'b' })])],
  ])('ends %s in every spelling, and no other', async (_name, makeTwo) => {
    const [token, other] = await makeTwo();
    const tokens = [token, respelled(token), other];
    await expectOnBothProcesses(tokens, [200, 200, 200]);
    expect((await post(token, 'logout')).status).toBe(204);
    await expectOnBothProcesses(tokens, [401, 401, 200]);
    expect((await post(token, 'logout')).status).toBe(401);
  });

  test('tells an API key how to revoke it', async () => {
    const { id, key } = await api.create('/api/api-keys', { name: 'Till', role: 'staff' });
    const { status, body } = await post(key, 'logout');
    expect([status, body.detail]).toEqual([422, expect.stringContaining(`DELETE /api/api-keys/${id}.`)]);
    expect((await api.must(422, 'POST', '/api/auth/logout')).detail).toContain('ADMIN_API_KEY');
    expect(await statusesOf([key])).toEqual([200]);
  });

  test('ends its event stream on another process, and is an event for admins only', async () => {
    const { id, tokens } = await newUser(2);
    const cursor = await api.cursorOfNow();
    const stream = await second.as(tokens[0]).open('/api/events/stream');
    await post(tokens[0], 'logout');
    expect(await stream.text()).toBe(': connected\n\n');
    expect(await api.events(cursor)).toMatchObject([{ type: 'token.revoked', data: { caller: `user:${id}` } }]);
    expect(await api.as(tokens[1]).events(cursor)).toEqual([]);
  });

  test('leaves the other credentials in the cache', async () => {
    const { tokens } = await newUser(2);
    await statusesOf(tokens);
    await post(tokens[0], 'logout');
    const release = await api.hold('LOCK TABLE users, revoked_tokens');
    expect(await statusesOf([tokens[1]]).finally(release)).toEqual([200]);
  });

  test('is forgotten once the token has expired, and no sooner', async () => {
    const token = await tokenOf(await newCustomer());
    await post(token, 'logout');
    await api.sql(`INSERT INTO revoked_tokens VALUES ('old', now() - interval '1 hour')`);
    // Each start runs the clean-up.
    const third = await startStore({ DATABASE_URL: api.databaseUrl });
    await until(async () => (await api.sql(`SELECT FROM revoked_tokens WHERE token_id = 'old'`)).length === 0);
    expect(await statusesOf([token], third)).toEqual([401]);
    await third.process.stop();
  });
});

describe('changing your password', () => {
  test('keeps this session and ends the others, until an admin sets a password', async () => {
    const { id, email, tokens } = await newUser(2);
    tokens.push(await firstReleaseToken({ sub: `user:${id}`, ver: 1 }));
    await expectOnBothProcesses(tokens, [200, 200, 200]);
    const { body } = exampleOf(operations.find(({ path }) => path === '/api/auth/password'));
    expect((await post(tokens[0], 'password', body)).status).toBe(204);
    await expectOnBothProcesses(tokens, [200, 401, 401]);
    expect((await logIn(email)).status).toBe(401);

    const later = (await logIn(email, body.newPassword)).body.accessToken;
    expect((await changePassword(later, body.newPassword, PASSWORD)).status).toBe(204);
    expect(await statusesOf([tokens[0], later])).toEqual([401, 200]);
    await api.must(204, 'PATCH', `/api/users/${id}`, { password: 'set by an admin' });
    expect(await statusesOf([later])).toEqual([401]);
  });

  test('a wrong password keeps the session, and uses up the same guesses as a login', async () => {
    const { email, tokens } = await newUser(1);
    expect((await changePassword(tokens[0], PASSWORD, 'short')).body.errors[0].field).toBe('newPassword');
    const answers = await Promise.all(times(12, () => changePassword(tokens[0], 'wrong', 'a new passphrase')));
    expect(tally(answers)).toEqual({ 422: 10, 429: 2 });
    expect(answers.find(({ status }) => status === 422).body.errors[0].field).toBe('currentPassword');
    expect((await logIn(email)).status).toBe(429);
    expect(await statusesOf(tokens)).toEqual([200]);
  });

  test('of two changes at once, one wins whole', async () => {
    const { id, email, tokens } = await newUser(2);
    const release = await api.hold(`SELECT FROM users WHERE id = ${id} FOR UPDATE`);
    const changes = Promise.all(tokens.map((token, n) => changePassword(token, PASSWORD, `passphrase ${n}`)));
    await api.untilBlocked(2);
    await release();
    const statuses = (await changes).map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([204, 409]);
    expect(await statusesOf(tokens)).toEqual(statuses.map((status) => (status === 204 ? 200 : 401)));
    expect((await logIn(email, `passphrase ${statuses.indexOf(204)}`)).status).toBe(200);
  });

  test("is not for keys or a provider's users", async () => {
    const { key } = await api.create('/api/api-keys', { name: 'Till', role: 'staff' });
    for (const secret of [key, await provider.sign({ aud: 'shop', role: 'admin' })])
      expect((await changePassword(secret, PASSWORD, 'a new passphrase')).body.code).toBe('not_a_user');
  });
});

test("ending a customer's tokens ends all that exist, and none made right after", async () => {
  const [customer, other] = [await newCustomer(), await newCustomer()];
  const ofProvider = (claims = {}) =>
    provider.sign({ aud: 'shop', role: 'customer', customer_id: customer.id, ...claims });
  const end = () => api.must(204, 'DELETE', `/api/customers/${customer.id}/tokens`);
  const old = [await firstReleaseToken({ sub: `customer:${customer.id}` }), await ofProvider({ iat: undefined })];
  const tokens = [await tokenOf(other), ...old, await tokenOf(customer)];
  await expectOnBothProcesses(tokens, [200, 200, 200, 200]);

  const justBefore = await ofProvider();
  await end();
  const justAfter = [await ofProvider(), await tokenOf(customer)];
  await expectOnBothProcesses([...tokens, justBefore, ...justAfter], [200, 401, 401, 401, 401, 200, 200]);
  await end();
  expect(await statusesOf(justAfter)).toEqual([401, 401]);

  expect(await api.get(`/api/customers/${customer.id}`)).toEqual(customer);
  await api.must(204, 'DELETE', `/api/customers/${customer.id}`);
  await api.must(404, 'DELETE', `/api/customers/${customer.id}/tokens`);
});

test("a user's name shows in their session, and outlives a PUT that does not know of it", async () => {
  const { id, email, tokens } = await newUser(1, { name: 'Ada Clerk' });
  await api.must(204, 'PUT', `/api/users/${id}`, { email, role: 'staff' });
  expect(await api.as(tokens[0]).get('/api/auth/me')).toMatchObject({ name: 'Ada Clerk', role: 'staff' });
  await api.must(204, 'PATCH', `/api/users/${id}`, { name: null });
  expect((await api.as(tokens[0]).get('/api/auth/me')).name).toBeNull();
});
