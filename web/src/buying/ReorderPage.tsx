import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { ALL, useLoad, where } from '../common/calls';
import { DataTable, figure, text } from '../common/DataTable';
import { asCsv, FileButton } from '../common/FileButton';
import { ChoiceFilter, Filters, useFilters } from '../common/filters';
import { formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { LocationFilter, Named } from '../common/names';
import { Page, Section } from '../common/Page';
import { useSession } from '../session/session';
import { NewPurchase } from './PurchaseForm';

export default function ReorderPage(): ReactNode {
  const { money } = useSession();
  const filters = useFilters<object>();
  const query = useLoad(['reorder', filters], (api) => api.GET('/api/reports/reorder', where({ ...ALL, ...filters })));
  return (
    <Page
      title="Reorder"
      actions={
        <FileButton
          label="Download"
          saveAs="reorder.csv"
          load={(api) => api.GET('/api/reports/reorder', asCsv(filters))}
        />
      }
    >
      <Filters>
        <LocationFilter />
        <ChoiceFilter
          name="coverDays"
          label="Buy for"
          of={{
            '': '30 days of sales',
            7: '7 days of sales',
            14: '14 days of sales',
            60: '60 days of sales',
            90: '90 days of sales',
          }}
        />
      </Filters>
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <Section>
              <p className="faint">
                Nothing needs to be ordered. Products show here by their reorder level, sales and backorders, less what
                is on order.
              </p>
            </Section>
          ) : (
            items.map((suggestion, index) => (
              <Section
                key={`${suggestion.supplierId} ${index}`}
                title={suggestion.supplierName ?? 'Without a supplier'}
                actions={<NewPurchase suggestion={suggestion} />}
              >
                <DataTable<Schemas['ReorderLineDto']>
                  rows={suggestion.lines}
                  columns={[
                    text('Product', ({ productId, name, sku }) => <Named id={productId} name={name} sku={sku} />),
                    figure('Available', ({ quantityAvailable }) => formatNumber(quantityAvailable)),
                    figure('Backordered', ({ quantityBackordered }) => formatNumber(quantityBackordered)),
                    figure('On order', ({ onOrder }) => formatNumber(onOrder)),
                    figure('Sold a day', ({ salesPerDay }) => formatNumber(Number(salesPerDay.toFixed(1)))),
                    figure('Unit cost', ({ unitCost }) => money(unitCost)),
                    figure('To buy', ({ quantity }) => <strong>{formatNumber(quantity)}</strong>),
                  ]}
                />
              </Section>
            ))
          )
        }
      </Loaded>
    </Page>
  );
}
