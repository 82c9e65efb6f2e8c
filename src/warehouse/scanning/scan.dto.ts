import { ProductDto } from '../../catalogue/products/product.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { Quantity } from '../../platform/validation/decimal-fields.js';
import { Day, Nested, Text } from '../../platform/validation/fields.js';

export class ScanQuery {
  @Text({
    filled: true,
    max: 500,
    description: 'A SKU, a barcode, a serial number or a GS1 element string.',
    example: 'MUG-1',
  })
  code!: string;
}

export class ScanDto {
  @Nested(ProductDto) product!: ProductDto;
  @Text({ nullable: true, max: 500, description: 'Or the serial number. The lot need not exist yet.' }) lotCode!:
    string | null;
  @Day({ nullable: true, description: "The code's, else the lot's." }) expiresOn!: string | null;
  @Quantity({ nullable: true, description: 'If the code has a count or a weight. 1 for a serial number.' })
  quantity!: Decimal | null;
}
