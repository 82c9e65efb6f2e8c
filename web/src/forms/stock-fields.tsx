import { Form, Input } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import { type ReactNode, useRef, useState } from 'react';
import { at, where } from '../common/calls';
import { exact, formatNumber, sumOf } from '../common/format';
import { useProduct } from '../common/names';
import { ScanBox } from '../common/ScanBox';
import { useSession } from '../session/session';
import { Fields, Group, ListField, TextField } from './fields';
import { NumberField } from './NumberField';

type Lot = Schemas['LotPartDto'];

/** The lots of a quantity, if its product has any. Those that come in have an expiry. */
export function LotsField({
  name,
  productId,
  comesIn,
}: {
  name: (string | number)[];
  productId?: number;
  comesIn?: boolean;
}): ReactNode {
  const tracking = useProduct(productId)?.tracking ?? 'none';
  if (tracking === 'none') return null;
  return (
    <ListField
      name={name}
      noun={tracking === 'serial' ? 'serial number' : 'lot'}
      blank={tracking === 'serial' ? { quantity: 1 } : {}}
    >
      {(index) => (
        <>
          <TextField name={[index, 'code']} label={tracking === 'serial' ? 'Serial number' : 'Lot'} required />
          <NumberField name={[index, 'quantity']} label="How many" required />
          {comesIn && <TextField name={[index, 'expiresOn']} label="Expires on" type="date" />}
        </>
      )}
    </ListField>
  );
}

export interface OpenLine {
  id: number;
  productId: number;
  name: string;
  sku: string;
  components?: { productId: number }[] | null;
  /** How much of it can be taken. */
  left: number;
  unitCost?: number;
}

export interface Part {
  lineId: number;
  quantity?: number;
  lots?: Lot[];
  unitCost?: number;
}

/** The form's `lines` as it opens. */
export const partsOf = (lines: OpenLine[], takesAll: boolean): Part[] =>
  lines.map(({ id, left, unitCost }) => ({ lineId: id, quantity: takesAll ? left : 0, unitCost }));

/** Those that the API takes. Where lots are named, they are the quantity. */
export function takenOf(parts: Part[]): (Part & { quantity: number })[] {
  const taken = parts
    .map((part) => ({
      ...part,
      quantity: part.lots?.length ? sumOf(part.lots.map(({ quantity }) => quantity)) : (part.quantity ?? 0),
    }))
    .filter(({ quantity }) => quantity !== 0);
  if (taken.length === 0) throw new Error('Enter a quantity for at least one line.');
  return taken;
}

function withLot(lots: Lot[] = [], { lotCode: code, expiresOn }: Schemas['ScanDto'], quantity: number): Lot[] {
  if (code === null) return lots;
  if (!lots.some((lot) => lot.code === code)) return [...lots, { code, quantity, expiresOn }];
  return lots.map((lot) => (lot.code === code ? { ...lot, quantity: exact(lot.quantity + quantity) } : lot));
}

function PartQuantity({ index, left, mayExceed }: { index: number; left: number; mayExceed?: boolean }): ReactNode {
  const lots = Form.useWatch<Partial<Lot>[] | undefined>(['lines', index, 'lots']);
  const inLots = sumOf(lots?.map((lot) => (typeof lot?.quantity === 'number' ? lot.quantity : 0)) ?? []);
  if (lots?.length)
    return (
      <p>
        {formatNumber(inLots)} of {formatNumber(left)}, in these lots:
      </p>
    );
  return (
    <NumberField
      name={['lines', index, 'quantity']}
      label="Quantity"
      max={mayExceed ? undefined : left}
      extra={`of ${formatNumber(left)}`}
    />
  );
}

/** How much of each line is shipped, received or returned. From the first scan on, only what is scanned counts. */
export function PartsField({ lines: current, comesIn }: { lines: OpenLine[]; comesIn?: boolean }): ReactNode {
  const { api } = useSession();
  const form = Form.useFormInstance();
  const [lines] = useState(current);
  const hasScanned = useRef(false);
  const lastScannedId = useRef(0);

  /** A code that the store does not know is a new serial number: of the product scanned last, or of the only one that has them. */
  async function read(code: string): Promise<Schemas['ScanDto']> {
    const scanning = api.GET('/api/scan', where({ code }));
    if (!comesIn || (await scanning).response.status !== 404) return unwrap(scanning);
    const products = await Promise.all(
      [...new Set(lines.map(({ productId }) => productId))].map(
        async (id) => (await api.GET('/api/products/{id}', at(id))).data,
      ),
    );
    const serials = products.filter((product) => product?.tracking === 'serial');
    const product = serials.length === 1 ? serials[0] : serials.find((each) => each?.id === lastScannedId.current);
    return product ? { product, lotCode: code, expiresOn: null, quantity: null } : unwrap(scanning);
  }

  async function count(code: string): Promise<string> {
    const scan = await read(code);
    const { id, name, tracking } = scan.product;
    const parts = (form.getFieldValue('lines') as Part[]).map((part) =>
      hasScanned.current ? part : { ...part, quantity: 0 },
    );
    const own = [...lines.keys()].filter((index) => lines[index]!.productId === id);
    const index = own.find((each) => (parts[each]!.quantity ?? 0) < lines[each]!.left) ?? own.at(-1);
    if (index === undefined) {
      const kit = lines.find(({ components }) => components?.some(({ productId }) => productId === id));
      throw new Error(
        kit
          ? `${name} is part of ${kit.name}. Scan the kit's label, or type how many.`
          : `${name} is not among these lines.`,
      );
    }
    lastScannedId.current = id;
    if (comesIn && tracking === 'serial' && scan.lotCode === null) return `Now scan the serial numbers of ${name}.`;

    const [part, more] = [parts[index]!, scan.quantity ?? 1];
    if (tracking === 'serial' && part.lots?.some((lot) => lot.code === scan.lotCode))
      throw new Error(`${scan.lotCode} has been scanned already.`);
    if (tracking !== 'none' && scan.lotCode === null && part.lots?.length)
      throw new Error(`Scan the label with the lot of ${name}.`);
    const quantity = exact((part.quantity ?? 0) + more);
    if (!comesIn && quantity > lines[index]!.left) throw new Error(`That is too many of ${name}. Put it back.`);
    hasScanned.current = true;
    form.setFieldValue(
      'lines',
      parts.with(index, { ...part, quantity, lots: tracking === 'none' ? undefined : withLot(part.lots, scan, more) }),
    );
    return `${name}: ${formatNumber(quantity)} of ${formatNumber(lines[index]!.left)}`;
  }

  return (
    <>
      <ScanBox label="Scan an item" onCode={count} autoFocus />
      {lines.map(({ id, productId, name, sku, left, unitCost }, index) => (
        <Group key={id} title={`${name} · ${sku}`}>
          <Form.Item name={['lines', index, 'lineId']} hidden>
            <Input />
          </Form.Item>
          <Fields>
            <PartQuantity index={index} left={left} mayExceed={comesIn} />
            {unitCost !== undefined && <NumberField name={['lines', index, 'unitCost']} label="Unit cost" />}
          </Fields>
          <LotsField name={['lines', index, 'lots']} productId={productId} comesIn={comesIn} />
        </Group>
      ))}
    </>
  );
}
