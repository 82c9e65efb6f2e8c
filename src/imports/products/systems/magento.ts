import { yesOrNo } from '../../parser/cells.js';
import type { System } from './system.js';

/** `sku=CAP-S,size=S|sku=CAP-M,size=M` */
function childrenIn(variations: string): { sku: string; options: Record<string, string> }[] {
  return variations.split('|').flatMap((child) => {
    const pairs = child.split(/,(?=\w+=)/).map((pair) => /^(\w+)=(.*)$/s.exec(pair.trim())?.slice(1) ?? []);
    const { sku, ...options } = Object.fromEntries(pairs.filter((pair) => pair.length > 0)) as Record<string, string>;
    return sku ? { sku, options } : [];
  });
}

/** Magento 2 and Adobe Commerce. A variant's row is whole, and only its parent's row tells that it is one. */
export const MAGENTO: System = {
  signs: ['sku', 'producttype', 'attributesetcode storeviewcode productonline configurablevariations useconfig*'],
  columns: { category: 'categories', reorderLevel: 'notifyonstockbelow' },
  writesPoint: true,
  hasWholeNames: true,
  states: 'productonline status',
  inactiveCodes: ['2'],
  kinds: {
    column: 'producttype',
    patterns: [
      [/configurable/, 'parent'],
      [/giftcard/, { skip: 'is a gift card, whose buyer chooses the amount' }],
      [/grouped|bundle/, { skip: 'only puts other products together' }],
    ],
  },

  refine(reader) {
    const names = ['storeviewcode', 'configurablevariations', 'useconfignotifystockqty'];
    const [view, variations, usesDefaultLevel] = names.map((name) => reader.layout.useNamed(name));
    let previousSku: unknown;
    return (row) => {
      const { values } = row;
      if (reader.text(view) && values.sku === previousSku) row.skip = 'holds what differs in one store view';
      previousSku = values.sku;
      if (yesOrNo(reader.text(usesDefaultLevel))) values.reorderLevel = undefined;
      if (reader.text(variations)) row.children = childrenIn(reader.text(variations));
    };
  },
};
