import { Choice, Integer } from '../../platform/validation/fields.js';

export class LabelQuery {
  @Choice(['roll', 'a4'], {
    optional: true,
    description: '`roll`, the default, has a page for each label. `a4` has 24 of 70 × 37 mm on a sheet.',
  })
  layout?: 'roll' | 'a4';
  @Integer({ optional: true, min: 1, max: 240, description: '1 by default.' }) copies?: number;
  @Integer({ optional: true, max: 23, description: 'How many labels of the first A4 sheet are used up.' })
  skip?: number;
  @Integer({ optional: true, min: 40, max: 210, description: 'Of a label on a roll. 89 by default.' }) widthMm?: number;
  @Integer({ optional: true, min: 25, max: 210, description: 'Of a label on a roll. 36 by default.' })
  heightMm?: number;
}
