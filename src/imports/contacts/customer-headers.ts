import { Vocabulary } from '../parser/vocabulary.js';
import { EMAIL_NAMES } from './contact-cells.js';

const NAMES = {
  name: `name customername displayname fullname customer clientname client companyname company businessname kunde
    kundenname firma firmenname nomcomplet societe raisonsociale cliente nombrecompleto empresa razonsocial
    ragionesociale contactname`,
  firstName: 'firstname givenname forename vorname prenom nombre nome',
  lastName: 'lastname surname familyname nachname nom nomdefamille apellido apellidos cognome',
  reference: `reference customerreference customernumber customerno customercode customerid clientid clientnumber
    accountnumber accountno accountcode referenceid contactid kundennummer kundennr kdnr codeclient numeroclient
    codigocliente codicecliente referencia riferimento ref code`,
  email: EMAIL_NAMES,
  phone: `phone phonenumber telephone tel telefon telefonnummer telefono mobile mobilephone mobil handy portable movil
    cellulare`,
  line1: `line1 addressline1 address1 streetaddress1 streetaddress street1 street address strasse straße anschrift adresse
    rue direccion calle indirizzo via`,
  line2: 'line2 addressline2 address2 streetaddress2 street2 adresszusatz complementdadresse',
  city: 'city town towncity ort stadt wohnort ville ciudad poblacion localidad citta comune',
  region: 'region state province provincecode stateprovince county bundesland provincia departement',
  postalCode: `postalcode postcode zip zipcode plz postleitzahl codepostal codigopostal cp cap`,
  country: 'country countrycode countryregion land pays pais paese nazione',
  taxId: `taxid vatid vatnumber vatno vatregistrationnumber vatregno taxnumber taxregistrationnumber ustidnr ustid
    numerotva tvaintracommunautaire nif cif partitaiva piva`,
  paymentTermDays: 'paymenttermdays paymenttermsdays paymentdays',
  taxExemptReason: 'taxexemptreason taxexemptionreason exemptionreason',
};

export type CustomerField = keyof typeof NAMES;

const WHOSE = 'customer default primary main contact billing shipping delivery';
const ADDRESS = `${WHOSE} address`;

export const CUSTOMER_VOCABULARY = new Vocabulary<CustomerField>(NAMES, {
  firstName: WHOSE,
  lastName: WHOSE,
  email: ADDRESS,
  phone: `${ADDRESS} number work business`,
  line2: ADDRESS,
  line1: WHOSE,
  city: ADDRESS,
  region: `${ADDRESS} code`,
  postalCode: ADDRESS,
  country: `${ADDRESS} name`,
});
