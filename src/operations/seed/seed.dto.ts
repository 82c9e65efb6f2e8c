import { Integer } from '../../platform/validation/fields.js';

export class SampleShopDto {
  @Integer({ optional: true, min: 1, max: 1000, description: '200 by default. The command `seed` makes more.' })
  products?: number;
  @Integer({ optional: true, max: 500, description: '150 by default.' }) orders?: number;
}
