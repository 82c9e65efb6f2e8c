import { startSmtp } from '../support/smtp.js';
import { useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const [ANN, BOB, CY] = ['ann@shop.example', 'bob@shop.example', 'cy@shop.example'];
let smtp;
const api = useStore(async () => {
  smtp = await startSmtp();
  return { SMTP_URL: smtp.url, MAIL_FROM: 'Shop <shop@shop.example>', LOW_STOCK_EMAIL: `${ANN}, Bob <${BOB}>, ${CY}` };
});

test.each([
  ['one is put off twice and one refused', { [BOB]: [451, 451], [CY]: [550] }, [[ANN], [BOB]], 5],
  ['all are refused', { [ANN]: [550], [BOB]: [550], [CY]: [553] }, [], 3],
  ['two are refused and one put off', { [ANN]: [550], [BOB]: [450], [CY]: [550] }, [[BOB]], 4],
  ['the letter is refused', { DATA: [554] }, [], 3],
  ['the letter is put off', { DATA: [451] }, [[ANN, BOB, CY]], 6],
  ['the server wants a login', { [ANN]: [530], [BOB]: [530], [CY]: [530] }, [[ANN, BOB, CY]], 6],
])('of three recipients, when %s', async (_what, refusals, delivered, asked) => {
  Object.assign(smtp, { refusals, mails: [], asked: [] });
  const { id } = await api.product({ quantityInStock: 1 });
  await api.create('/api/stock/adjustments', { productId: id, quantity: -1 });
  await until(() => smtp.asked.length > 0);
  await until(async () => {
    await api.sql(`UPDATE pgboss.job SET start_after = now() WHERE name = 'mail'`);
    // An update would miss a job that is being put back, since that replaces its row.
    return (await api.sql(`SELECT FROM pgboss.job WHERE name = 'mail'`)).length === 0;
  });
  expect([smtp.mails.map(({ to }) => to), smtp.asked.length]).toEqual([delivered, asked]);
});
