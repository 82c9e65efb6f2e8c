import { MAX_TEXT } from '../../platform/validation/text.js';
import { text } from '../parser/cells.js';
import type { RecordKind } from '../parser/record-kind.js';
import { Vocabulary } from '../parser/vocabulary.js';
import { EMAIL, EMAIL_NAMES } from './contact-cells.js';
import { ContactReader } from './contact-reader.js';
import { leadTimeDays } from './lead-time.js';
import { NO_LEAD_TIME } from './suspicions.js';

const ANY = 'supplier vendor primary main default';

export const SUPPLIER_KIND: RecordKind<'name' | 'email' | 'leadTimeDays'> = {
  cells: {
    name: { read: text(MAX_TEXT, true) },
    email: EMAIL,
    leadTimeDays: { read: leadTimeDays, whenEmpty: null, isNumber: true, allowsDash: true },
  },
  vocabulary: new Vocabulary(
    {
      name: `suppliername vendorname supplier vendor displayname companyname company name lieferant lieferantenname firma
        firmenname fournisseur societe raisonsociale nom proveedor empresa razonsocial nombre fornitore ragionesociale nome`,
      email: EMAIL_NAMES,
      leadTimeDays: `leadtimedays leadtime deliverytime deliverydays lieferzeit delaidelivraison delai plazodeentrega
        tempodiconsegna`,
    },
    {
      name: `${ANY} full legal`,
      email: `${ANY} order orders contact`,
      leadTimeDays: `${ANY} in days tage tagen weeks wochen months delivery`,
    },
  ),
  staged: { name: 'text', email: 'text', leadTimeDays: 'integer', id: 'bigint' },
  identity: ['name'],
  findMissingField: (layout) => (layout.has('name') ? undefined : 'name'),

  createReader: (reader) =>
    new ContactReader(reader, () => {
      const values = reader.values();
      if (!values.name && !reader.hasFailed)
        reader.fail('The row has no name.', reader.layout.headerOf('name') ?? null);
      return values;
    }, [NO_LEAD_TIME]),
};
