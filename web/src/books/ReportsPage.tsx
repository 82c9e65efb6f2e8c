import type { InvenTrackClient, Schemas } from 'inventrack/client';
import type { ComponentType, ReactNode } from 'react';
import { Link } from 'react-router';
import { type Call, where } from '../common/calls';
import { type Column, figure, text } from '../common/DataTable';
import { asCsv, FileButton } from '../common/FileButton';
import { ChoiceFilter, Filters, PeriodFilters, TextFilter, useFilters, useParameter } from '../common/filters';
import { formatNumber, formatPercent, inWords } from '../common/format';
import { LocationFilter, Named, ProductName } from '../common/names';
import { PageWithParts, Section, Tile } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';

interface ReportProps<Row, Answer> {
  name: string;
  filters: ReactNode;
  load: (api: InvenTrackClient, query: object) => Call<Answer & { items: Row[]; totalCount: number | null }>;
  download: (api: InvenTrackClient, options: ReturnType<typeof asCsv<object>>) => Call<Blob>;
  totals: (answer: Answer) => Record<string, number>;
  columns: Column<Row>[];
}

function Report<Row extends object, Answer>({
  name,
  filters,
  load,
  download,
  totals,
  columns,
}: ReportProps<Row, Answer>): ReactNode {
  const { money } = useSession();
  const query = useFilters<object>();
  const tilesOf = (answer: Answer): ReactNode => (
    <div className="tiles">
      {Object.entries(totals(answer)).map(([title, sum]) => (
        <Tile key={title} name={title} value={money(sum)} />
      ))}
    </div>
  );
  return (
    <>
      <Filters>
        {filters}
        <FileButton label="Download" saveAs={`${name}.csv`} load={(api) => download(api, asCsv(query))} />
      </Filters>
      <Section>
        <PagedList<Row, Answer>
          isMain
          queryKey={[name, query]}
          load={(api, paging) => load(api, { ...paging, ...query })}
          summary={tilesOf}
          columns={columns}
          empty="Nothing to report."
        />
      </Section>
    </>
  );
}

function Sales(): ReactNode {
  const { money, day } = useSession();
  const [groupBy = 'day'] = useParameter('groupBy');
  return (
    <Report<Schemas['SalesRowDto'], Schemas['SalesDto']>
      name="sales"
      filters={
        <>
          <PeriodFilters />
          <ChoiceFilter name="groupBy" label="By" of={{ '': 'Day', product: 'Product', category: 'Category' }} />
          <ChoiceFilter
            name="basis"
            label="Counted on"
            of={{ '': "The order's day", document: "The document's day" }}
          />
        </>
      }
      load={(api, query) => api.GET('/api/reports/sales', where(query))}
      download={(api, options) => api.GET('/api/reports/sales', options)}
      totals={({ totalRevenue, totalCost, totalMargin }) => ({
        Revenue: totalRevenue,
        Cost: totalCost,
        Margin: totalMargin,
      })}
      columns={[
        text(inWords(groupBy), (row) =>
          row.day ? (
            day(row.day)
          ) : row.productId ? (
            <Named id={row.productId} name={row.name!} sku={row.sku!} />
          ) : (
            (row.category ?? 'None')
          ),
        ),
        figure('Units', ({ units }) => formatNumber(units)),
        figure('Revenue', ({ revenue }) => money(revenue)),
        figure('Cost', ({ cost }) => money(cost)),
        figure('Margin', ({ margin }) => money(margin)),
        figure('Of revenue', ({ margin, revenue }) => revenue > 0 && formatPercent(margin / revenue)),
      ]}
    />
  );
}

function Tax(): ReactNode {
  const { money } = useSession();
  return (
    <Report<Schemas['TaxDto'], Schemas['TaxReportDto']>
      name="tax"
      filters={<PeriodFilters />}
      load={(api, query) => api.GET('/api/reports/tax', where(query))}
      download={(api, options) => api.GET('/api/reports/tax', options)}
      totals={({ totalNet, totalTax }) => ({ Net: totalNet, Tax: totalTax })}
      columns={[
        text('Rate', ({ rate }) => formatPercent(rate)),
        figure('Net', ({ net }) => money(net)),
        figure('Tax', ({ tax }) => money(tax)),
      ]}
    />
  );
}

const AGES = {
  notDue: 'Not due',
  days1To30: '1–30 days',
  days31To60: '31–60 days',
  days61To90: '61–90 days',
  daysOver90: 'Older',
  amountUnallocated: 'In credit',
  balance: 'Balance',
} as const;

function Receivables(): ReactNode {
  const { money } = useSession();
  type Row = Schemas['ReceivableDto'];
  return (
    <Report<Row, Schemas['ReceivablesDto']>
      name="receivables"
      filters={<TextFilter name="asOf" label="As of" type="date" />}
      load={(api, query) => api.GET('/api/reports/receivables', where(query))}
      download={(api, options) => api.GET('/api/reports/receivables', options)}
      totals={({ totalDue, totalBalance }) => ({ Due: totalDue, Balance: totalBalance })}
      columns={[
        text<Row>('Customer', ({ customerId, name }) =>
          customerId ? <Link to={`/customers/${customerId}`}>{name}</Link> : 'No customer',
        ),
        ...Object.entries(AGES).map(([age, title]) =>
          figure<Row>(title, (row) => row[age as keyof typeof AGES] !== 0 && money(row[age as keyof typeof AGES])),
        ),
      ]}
    />
  );
}

function Valuation(): ReactNode {
  const { money } = useSession();
  return (
    <Report<Schemas['ProductValueDto'], Schemas['ValuationDto']>
      name="valuation"
      filters={
        <>
          <ChoiceFilter name="method" label="Method" of={{ '': 'FIFO', average: 'Moving average' }} />
          <LocationFilter />
          <TextFilter name="asOf" label="As of" type="date" />
        </>
      }
      load={(api, query) => api.GET('/api/reports/valuation', where(query))}
      download={(api, options) => api.GET('/api/reports/valuation', options)}
      totals={({ totalValue }) => ({ 'Stock value': totalValue })}
      columns={[
        text('Product', ({ productId }) => <ProductName id={productId} />),
        figure('Quantity', ({ quantity }) => formatNumber(quantity)),
        figure('Value', ({ value }) => money(value)),
      ]}
    />
  );
}

const REPORTS: Record<string, [title: string, report: ComponentType]> = {
  '': ['Sales and margin', Sales],
  tax: ['Tax', Tax],
  receivables: ['Receivables', Receivables],
  valuation: ['Valuation', Valuation],
};

export default function ReportsPage(): ReactNode {
  return <PageWithParts path="/reports" parts={REPORTS} />;
}
