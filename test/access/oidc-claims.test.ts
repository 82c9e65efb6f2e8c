import { nowInSeconds, startIdentityProvider } from '../support/identity-provider.js';
import { useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const APP_CLIENT = '1example23456789';
let provider;
const api = useStore(async () => {
  provider = await startIdentityProvider();
  return {
    OIDC_ISSUER: provider.url,
    OIDC_AUDIENCE: APP_CLIENT,
    OIDC_ROLE_CLAIM: 'cognito:groups',
    OIDC_CUSTOMER_CLAIM: 'custom:customer_id',
  };
});

const accessToken = (claims) =>
  provider.sign({ token_use: 'access', client_id: APP_CLIENT, 'cognito:groups': ['readers', 'staff'], ...claims });
const me = async (token) => api.as(await token).send('GET', '/api/auth/me');

test.each([
  ['an access token', {}, 200],
  ['an ID token', { token_use: 'id', client_id: undefined, aud: APP_CLIENT }, 200],
  ['one of several audiences', { client_id: 'other', aud: ['other', APP_CLIENT] }, 200],
  ["another application's access token", { client_id: 'other' }, 401],
  ["this application's token for another API", { aud: 'https://other.example' }, 401],
  ['an empty audience', { aud: [] }, 401],
  ['neither claim', { client_id: undefined }, 401],
])("Cognito's audience: %s", async (_name, claims, status) => {
  expect((await me(accessToken(claims))).status).toBe(status);
});

test('the customer is read from the claim that the setting names, and only as an id', async () => {
  const { id } = await api.create('/api/customers', { name: 'Ada' });
  const asCustomer = (claims) => me(accessToken({ 'cognito:groups': ['customer'], ...claims }));
  for (const value of [id, `${id}`, [`${id}`]])
    expect((await asCustomer({ 'custom:customer_id': value })).body.customerId).toBe(id);
  for (const value of [undefined, true, `0x${id}`, [id, id], { toString: 1 }, 999]) {
    const { status, body } = await asCustomer({ customer_id: id, 'custom:customer_id': value });
    expect([status, body.detail]).toEqual([403, "The token's custom:customer_id claim names no customer."]);
  }
});

test("the provider's clock may be a minute off, also for a token that is cached", async () => {
  for (const claims of [{ exp: nowInSeconds() - 30 }, { nbf: nowInSeconds() + 30 }]) {
    const token = await accessToken(claims);
    expect([(await me(token)).status, (await me(token)).status]).toEqual([200, 200]);
  }
  for (const claims of [{ exp: nowInSeconds() - 61 }, { nbf: nowInSeconds() + 120 }])
    expect((await me(accessToken(claims))).status).toBe(401);

  const ending = await accessToken({ exp: nowInSeconds() - 57 });
  expect((await me(ending)).status).toBe(200);
  await until(async () => (await me(ending)).body.code === 'expired_credential');
});
