import { useQueryClient } from '@tanstack/react-query';
import { Form } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { at, useLoad, usePageId, where } from '../common/calls';
import { actions, DataTable, figure, longText, text } from '../common/DataTable';
import { formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { LocationName, ProductName } from '../common/names';
import { Page, Section } from '../common/Page';
import { ScanBox } from '../common/ScanBox';
import { Status } from '../common/Status';
import { Action, Confirm } from '../forms/Action';
import { CheckField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { SearchField } from '../forms/SearchField';
import { productSource } from '../forms/sources';
import { LotsField } from '../forms/stock-fields';
import { useSession } from '../session/session';

type Count = Schemas['CreateCountDto'];

function CountFields(): ReactNode {
  const session = useSession();
  return (
    <>
      <SearchField name="productId" label="Product" required source={productSource(session)} />
      <NumberField name="quantity" label="Counted" required />
      <LotsField name={['lots']} productId={Form.useWatch<number | undefined>('productId')} comesIn />
      <CheckField name="add" label="Add to its earlier count" />
    </>
  );
}

function EnterCount({ id, line }: { id: number; line?: Schemas['CountDto'] }): ReactNode {
  return (
    <Action<Count & { add?: boolean }>
      label={line ? 'Recount' : 'Enter a count'}
      look={line && 'small'}
      initial={line}
      submit={(api, { add, ...count }, headers) =>
        api.POST('/api/stocktakes/{id}/counts', { ...at(id), body: { add, lines: [count] }, headers })
      }
    >
      <CountFields />
    </Action>
  );
}

export default function StocktakePage(): ReactNode {
  const [id, { api, canWrite }, queries] = [usePageId(), useSession(), useQueryClient()];
  const query = useLoad(['stocktake', id], (client) => client.GET('/api/stocktakes/{id}', at(id)));

  async function countOne(code: string): Promise<string> {
    const { product, lotCode, expiresOn, quantity: said } = await unwrap(api.GET('/api/scan', where({ code })));
    const quantity = said ?? 1;
    const lots = lotCode && product.tracking !== 'none' ? [{ code: lotCode, expiresOn, quantity }] : undefined;
    const counted = await unwrap(
      api.POST('/api/stocktakes/{id}/counts', {
        ...at(id),
        body: { add: true, lines: [{ productId: product.id, quantity, lots }] },
      }),
    );
    queries.setQueryData(['stocktake', id], counted);
    return `${product.name}: ${formatNumber(counted.lines.find(({ productId }) => productId === product.id)!.quantity)} counted`;
  }

  return (
    <Loaded query={query}>
      {({ status, locationId, lines }) => (
        <Page
          title={`Stocktake ${id}`}
          status={
            <>
              <Status is={status} />
              <LocationName id={locationId} />
            </>
          }
          actions={
            status === 'open' && (
              <>
                <EnterCount id={id} />
                <Confirm
                  label="Complete"
                  title="Book the differences"
                  look="primary"
                  explanation="Products that were not counted stay as they are."
                  submit={(client, _body, headers) =>
                    client.POST('/api/stocktakes/{id}/complete', { ...at(id), headers })
                  }
                />
                <Confirm
                  label="Cancel"
                  title="Drop the stocktake"
                  isDanger
                  explanation="Nothing is booked."
                  submit={(client) => client.POST('/api/stocktakes/{id}/cancel', at(id))}
                />
              </>
            )
          }
        >
          <Section>
            {status === 'open' && canWrite && <ScanBox label="Scan to count one" onCode={countOne} autoFocus />}
            <DataTable<Schemas['CountDto']>
              rows={lines
                .map((line) => ({ ...line, id: line.productId }))
                .toSorted((a, b) => b.countedAt.localeCompare(a.countedAt))}
              empty="Nothing has been counted."
              columns={[
                text('Product', ({ productId }) => <ProductName id={productId} />),
                figure('Counted', ({ quantity }) => formatNumber(quantity)),
                figure('Expected', ({ expected }) => formatNumber(expected)),
                figure('Difference', ({ difference }) => formatNumber(difference)),
                longText('Lots', ({ lots }) =>
                  lots
                    .map(
                      ({ code, quantity, expected }) =>
                        `${code}: ${formatNumber(quantity)} of ${formatNumber(expected)}`,
                    )
                    .join(', '),
                ),
                actions((line) => status === 'open' && <EnterCount id={id} line={line} />),
              ]}
            />
          </Section>
          {status === 'completed' && (
            <p className="faint">
              To undo a difference, reverse it under{' '}
              <Link to={`/stock/movements?kind=stocktake&locationId=${locationId}`}>Movements</Link>.
            </p>
          )}
        </Page>
      )}
    </Loaded>
  );
}
