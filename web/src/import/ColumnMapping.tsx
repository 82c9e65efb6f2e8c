import { Card, Col, Form, Input, Row, Select, Typography } from 'antd';
import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import type { ImportOptions } from './import-calls';

const FIELDS = {
  sku: 'SKU',
  name: 'Name',
  price: 'Price',
  quantityInStock: 'Quantity',
  description: 'Description',
  category: 'Category',
  barcode: 'Barcode',
  salePrice: 'Sale price',
  cost: 'Cost',
  taxRate: 'Tax rate',
  weightGrams: 'Weight',
  reorderLevel: 'Reorder level',
  supplier: 'Supplier',
  location: 'Location',
  group: 'Variant group',
  options: 'Options',
  images: 'Images',
  isActive: 'Active',
  trackInventory: 'Track stock',
};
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
  report: Schemas['ImportReportDto'];
  options: ImportOptions;
  onChange: (options: ImportOptions) => void;
}

export function ColumnMapping({ report: { columns, ignoredColumns }, options, onChange }: Props): ReactNode {
  const headers = [...new Set([...Object.values(columns), ...ignoredColumns])].map((value) => ({ value }));
  const set = (name: string, value: string | undefined): void => onChange({ ...options, [name]: value });
  const cell = (id: string, label: string, input: ReactNode): ReactNode => (
    <Col key={id} xs={12} md={6} xl={4}>
      <Form.Item label={label} htmlFor={id} style={{ marginBottom: 12 }}>
        {input}
      </Form.Item>
    </Col>
  );
  const choice = (id: 'decimal' | 'encoding', label: string, choices: { value: string }[]): ReactNode =>
    cell(
      id,
      label,
      <Select
        id={id}
        allowClear
        placeholder="Automatic"
        options={choices}
        value={options[id]}
        onChange={(value?: string) => set(id, value)}
      />,
    );

  return (
    <Card title="Which column holds what">
      <Form layout="vertical">
        <Row gutter={16}>
          {Object.entries(FIELDS).map(([field, label]) =>
            cell(
              field,
              label,
              <Select
                id={field}
                allowClear
                showSearch
                placeholder="No column"
                options={headers}
                value={columns[field]}
                onChange={(value?: string) => set(`map.${field}`, value ?? '')}
              />,
            ),
          )}
        </Row>
        <Row gutter={16}>
          {choice('decimal', 'Number format', DECIMALS)}
          {choice(
            'encoding',
            'Encoding',
            ENCODINGS.map((value) => ({ value })),
          )}
          {cell(
            'sheet',
            'Sheet',
            <Input
              id="sheet"
              placeholder="Automatic"
              onBlur={({ target }) => set('sheet', target.value || undefined)}
            />,
          )}
        </Row>
      </Form>
      {ignoredColumns.length > 0 && (
        <Typography.Text type="secondary">Ignored: {ignoredColumns.join(', ')}</Typography.Text>
      )}
    </Card>
  );
}
