import { isEmail } from 'class-validator';
import { CellFault, type CellRule, text } from '../parser/cells.js';

const MAX_EMAIL = 254;

export const EMAIL_NAMES = `email emailaddress emailid mail mainemail primaryemail billingemail contactemail emailadresse
  courriel adresseemail correo correoelectronico postaelettronica`;

export const EMAIL: CellRule = {
  whenEmpty: null,
  allowsDash: true,
  read(cell, context) {
    const address = text(MAX_EMAIL)(cell, context)!;
    if (!isEmail(address, { require_tld: false })) throw new CellFault('must be one email address');
    return address;
  },
};
