import { useStore } from '../support/store.js';
import { openConsole } from './browser.js';

const api = useStore();
const [email, password] = ['grace@shop.example', 'a long passphrase'];
let user;

beforeAll(async () => {
  await api.create('/api/users', { email, password, name: 'Grace Hopper', role: 'viewer' });
  user = await openConsole(api.url);
});
afterEach(() => expect(user.faults).toEqual([]));

const storedToken = () => user.page.evaluate(() => sessionStorage.getItem('inventrack.token'));

async function signIn(secret) {
  await user.page.getByRole('tab', { name: 'With a password' }).click();
  await user.field('Email').fill(email);
  await user.field('Password').fill(secret);
  await user.press('Sign in');
  await user.see('Grace Hopper');
}

async function signOut() {
  await user.press('(API key|Grace Hopper)');
  await user.page.getByRole('menuitem', { name: 'Sign out' }).click();
}

test('signing out only forgets an API key, and a wrong one is refused', async () => {
  await signOut();
  await user.see('With a key');
  expect([await storedToken(), user.writes]).toEqual([null, []]);
  await user.fill({ 'API key': 'wrong' });
  await user.press('Sign in');
  await user.see('is unknown');
});

test("signing out ends a user's token on the server", async () => {
  await signIn(password);
  const token = await storedToken();
  const answer = user.page.waitForResponse(/auth\/logout/);
  await signOut();
  await answer;
  expect((await api.as(token).send('GET', '/api/auth/me')).status).toBe(401);
});

test('signing out works while the server is away, and says that the session lives on', async () => {
  await signIn(password);
  await user.page.context().setOffline(true);
  await signOut();
  await user.see('the server could not end the session');
  expect(await storedToken()).toBeNull();
  await user.page.context().setOffline(false);
});

test('a user changes their password, and stays signed in', async () => {
  const newPassword = 'another long passphrase';
  await signIn(password);
  await user.press('Grace Hopper');
  await user.page.getByRole('menuitem', { name: 'Change password' }).click();
  await user.field('Current password').fill('not the passphrase');
  await user.field('New password').fill(newPassword);
  await user.field('New password again').fill('a slip');
  await user.see('The two differ');
  await user.field('New password again').fill(newPassword);
  await user.press('Change');
  await user.see('The current password is wrong');
  await user.field('Current password').fill(password);
  await user.press('Change');
  await user.see('Your password is changed');
  await api.as(await storedToken()).get('/api/auth/me');
  expect((await api.as(null).send('POST', '/api/auth/login', { email, password: newPassword })).status).toBe(200);
});
