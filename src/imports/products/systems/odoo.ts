import { hasStock } from '../product-row.js';
import type { System } from './system.js';

/** Its exports have the columns that the user picked, under their labels in the user's language or their field names. */
export const ODOO: System = {
  signs: [
    `internalreference defaultcode referenciainterna referenceinterne internereferenz riferimentointerno
      standardprice categid*`,
  ],
  columns: {
    cost: 'standardprice cost coste costo cout kosten',
    category: `productcategory categid* categoriadeproducto categoriadelproducto categoriedarticle categoriedeproduits
      produktkategorie categoriaprodotto category`,
    taxRate: 'customertaxes salestaxes taxrate vatrate vat mwst tva iva',
  },
  writesPoint: true,

  refine(reader) {
    const type = reader.layout.useNamed('producttype detailedtype type tipodeproducto typedeproduit produktart');
    return ({ values }) => {
      const isUncounted = /^(?:servi[cz]|dienstleistung|cons[ou]|verbrauch)/i.test(reader.text(type));
      if (isUncounted && !hasStock(values)) values.trackInventory ??= 'f';
    };
  },
};
