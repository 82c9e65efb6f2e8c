import { findTextFault } from '../../platform/validation/text.js';

/** Shared by single writes and imports. */
export const PRODUCT_LIMITS = {
  sku: 100,
  name: 500,
  description: 100_000,
  category: 300,
  barcode: 100,
  group: 300,
  options: 50,
  optionText: 500,
  images: 250,
  imagePath: 2000,
  weightGrams: 2_000_000_000,
  components: 100,
  unit: 20,
};

export function findOptionsFault(options: object): string | undefined {
  const entries = Object.entries(options) as [string, unknown][];
  if (entries.length > PRODUCT_LIMITS.options) return `must have at most ${PRODUCT_LIMITS.options} entries`;
  const faults = entries.flat().map((text) => findTextFault(text, PRODUCT_LIMITS.optionText));
  const fault = faults.find(Boolean);
  return fault && `has a name or value that ${fault}`;
}
