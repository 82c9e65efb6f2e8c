import { createTransport, type Transporter } from 'nodemailer';
import { withDeadline } from '../../platform/deadline.js';
import type { Letter } from './letters.js';

export const SEND_TIMEOUT_MS = 30_000;
const SMTP_TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 20_000 };
/** "Authentication required" and "must issue STARTTLS": the settings are at fault, and may yet be corrected. */
const NEEDS_OTHER_SETTINGS = 530;

/** What nodemailer adds to an error. */
interface SmtpError extends Error {
  code?: string;
  responseCode?: number;
  recipient?: string;
  rejectedErrors?: SmtpError[];
}

export interface Outcome {
  /** The server's answers that are final. */
  refusals: string[];
  /** The recipients to try again later. */
  deferred: string[];
}

/** Only a 5xx about this very letter is final. One about the connection or the login is not. */
function isFinal({ code, responseCode = 0 }: SmtpError): boolean {
  return (code === 'EENVELOPE' || code === 'EMESSAGE') && responseCode >= 500 && responseCode !== NEEDS_OTHER_SETTINGS;
}

function outcomeOf(rejections: SmtpError[] = []): Outcome {
  return {
    refusals: rejections.filter(isFinal).map(({ message }) => message),
    deferred: rejections.flatMap((rejection) => (isFinal(rejection) ? [] : (rejection.recipient ?? []))),
  };
}

export class SmtpSender {
  private readonly transport: Transporter<{ rejectedErrors?: SmtpError[] }>;

  constructor(
    url: string,
    private readonly from: string,
  ) {
    this.transport = createTransport({ url, ...SMTP_TIMEOUTS });
  }

  /** Sends to the letter's recipients, or to `only` some of them. It throws if the whole letter should be tried again. */
  async send(id: string, letter: Letter, only: string[] | undefined, parent: AbortSignal): Promise<Outcome> {
    const { from } = this;
    const message = { ...letter, from, messageId: `<${id}@inventrack>`, envelope: only && { from, to: only } };
    const deadline = { ms: SEND_TIMEOUT_MS, parent, reason: () => new Error('The SMTP server took too long') };
    try {
      return outcomeOf((await withDeadline(deadline, () => this.transport.sendMail(message))).rejectedErrors);
    } catch (thrown) {
      const error = thrown as SmtpError;
      if (error.rejectedErrors) return outcomeOf(error.rejectedErrors);
      if (isFinal(error)) return outcomeOf([error]);
      throw error;
    }
  }
}
