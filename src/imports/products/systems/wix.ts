import { Decimal } from '../../../platform/numbers/decimal.js';
import { discountOf } from '../columns/sale.js';
import type { System } from './system.js';

const MEDIA = 'https://static.wixstatic.com/media/';

/** Both of its catalogues: the older has a surcharge for a variant, and the newer a price. */
export const WIX: System = {
  signs: ['handleid handle', 'fieldtype'],
  columns: { category: 'collection primarycategoryslug categoryslugs', description: 'description plaindescription' },
  writesPoint: true,
  family: 'handleid handle',
  kinds: {
    column: 'fieldtype',
    patterns: [
      [/variant/, 'variant'],
      [/media/, 'images'],
    ],
  },

  refine(reader) {
    const names = ['surcharge', 'discountmode', 'discountvalue', 'productimageurl media'];
    const [surcharge = -1, mode = -1, discount = -1, media = -1] = names.map((name) => reader.layout.useNamed(name));
    if (media >= 0) reader.layout.sources.set('images', media);
    return (row) => {
      const images = reader.text(media).split(';').filter(Boolean);
      row.images = images.map((image) => (image.includes('/') ? image : MEDIA + image));
      // A colour is written as #ff0000:Red.
      for (const option of row.options) option.value = option.value.replace(/(?<=^|;)(?:#\w+|rgb\([^)]*\)):/gi, '');
      // A product's own row lists all its choices.
      if (row.role === 'product') row.hasWholeName = true;
      if (discount >= 0 && row.role === 'product') {
        row.discount =
          discountOf(reader, discount, /percent/i.test(reader.text(mode)) ? 'percent' : 'amount') ?? (() => null);
      }
      const [, minus, amount] = /^'?(-?)(.+)$/.exec(reader.text(surcharge)) ?? [];
      const size = amount && reader.convert('price', amount, surcharge);
      if (size) row.surcharge = minus ? Decimal.of(size).negated().toString() : size;
    };
  },
};
