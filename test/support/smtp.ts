import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { atEnd } from './process.js';

const refusal = (responseCode) => responseCode && Object.assign(new Error('No'), { responseCode });

/** An SMTP server on loopback. `refusals` holds the codes with which it next answers an address, or `DATA`. */
export async function startSmtp() {
  const smtp = { url: '', mails: [], asked: [], refusals: {} };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    onRcptTo({ address }, _session, done) {
      smtp.asked.push(address);
      done(refusal(smtp.refusals[address]?.shift()));
    },
    async onData(stream, { envelope }, done) {
      const text = Buffer.concat(await stream.toArray()).toString();
      const error = refusal(smtp.refusals['DATA']?.shift());
      if (!error) smtp.mails.push({ to: envelope.rcptTo.map(({ address }) => address), text });
      done(error);
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => void server.close());
  smtp.url = `smtp://127.0.0.1:${server.server.address().port}`;
  return smtp;
}
