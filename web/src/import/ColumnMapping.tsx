import { Checkbox, Form, Input, Select, type SelectProps } from 'antd';
import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { inWords } from '../common/format';
import { Facts, Section } from '../common/Page';
import { COUNTRIES } from '../forms/fields';
import type { ImportOptions, Target } from './import-calls';

const FIELDS: Record<Target, string> = {
  products: `sku name price quantityInStock description category barcode salePrice saleStarts saleEnds cost taxRate weightGrams
    reorderLevel supplier location group options images isActive trackInventory allowBackorder unit quantityStep tracking lot
    serialNumber expiresOn`,
  customers:
    'name firstName lastName reference email phone line1 line2 city region postalCode country taxId paymentTermDays taxExemptReason',
  suppliers: 'name email leadTimeDays',
};

const NAMES: Record<string, string> = {
  sku: 'SKU',
  quantityInStock: 'Quantity',
  weightGrams: 'Weight',
  isActive: 'Active',
  group: 'Variant group',
  line1: 'Street',
  line2: 'Second line',
  taxId: 'Tax ID',
};

export const fieldName = (field: string): string => NAMES[field] ?? inWords(field);

const DECIMALS = [
  { value: 'point', label: '1,234.50' },
  { value: 'comma', label: '1.234,50' },
];
const ENCODINGS = [
  'utf-8',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'macintosh',
  'cp850',
  'gbk',
  'shift_jis',
  'euc-kr',
];

interface Props {
  target: Target;
  report: Schemas['ImportReportDto'];
  options: ImportOptions;
  onChange: (options: ImportOptions) => void;
}

/** Whether a stored value is more than a default. */
export const showsSomething = (value: unknown): boolean =>
  typeof value === 'object' && value !== null
    ? Object.keys(value).length > 0
    : Boolean(value) && value !== true && value !== 'none';

export function ColumnMapping({ target, report, options, onChange }: Props): ReactNode {
  const { columns, ignoredColumns, headers = [], preview = [] } = report;
  const set = (name: string, value: string | undefined): void => onChange({ ...options, [name]: value });
  const isFilled = (field: string): boolean =>
    (preview as Record<string, unknown>[]).some((record) => showsSomething(record[field]));
  const choice = (
    name: string,
    label: string,
    select: Pick<SelectProps<string>, 'value' | 'options' | 'placeholder'>,
    cleared?: string,
  ): ReactNode => (
    <Form.Item key={name} label={label} htmlFor={name}>
      <Select
        id={name}
        allowClear
        showSearch={{ optionFilterProp: ['value', 'label'] }}
        popupMatchSelectWidth={false}
        {...select}
        onChange={(value?: string) => set(name, value ?? cleared)}
      />
    </Form.Item>
  );

  return (
    <Section title="Which column holds what">
      <Facts
        of={{
          Read: headers.filter((header) => !ignoredColumns.includes(header)).join(', '),
          Ignored: ignoredColumns.join(', '),
        }}
      />
      <Form layout="vertical" className="fields">
        {FIELDS[target].split(/\s+/).map((field) =>
          choice(
            `map.${field}`,
            fieldName(field),
            {
              value: columns[field],
              options: headers.map((value) => ({ value })),
              placeholder: isFilled(field) ? 'Worked out' : 'Not imported',
            },
            '',
          ),
        )}
        {choice('decimal', 'Number format', { value: options.decimal, options: DECIMALS, placeholder: 'Automatic' })}
        {choice('encoding', 'Encoding', {
          value: options.encoding,
          options: ENCODINGS.map((value) => ({ value })),
          placeholder: 'Automatic',
        })}
        {target === 'customers' &&
          choice('country', 'Country, if none is given', { value: options.country, options: COUNTRIES })}
        <Form.Item label="Round">
          <Checkbox
            checked={options.round}
            onChange={({ target: box }) => onChange({ ...options, round: box.checked })}
          >
            To 4 places
          </Checkbox>
        </Form.Item>
        <Form.Item label="Sheet" htmlFor="sheet">
          <Input
            id="sheet"
            placeholder="Automatic"
            onBlur={({ target: input }) => set('sheet', input.value || undefined)}
          />
        </Form.Item>
      </Form>
    </Section>
  );
}
