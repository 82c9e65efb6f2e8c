import { Button } from 'antd';
import { type ReactNode, useDeferredValue, useEffect, useMemo, useRef, useState } from 'react';
import { type Column, DataTable } from '../common/DataTable';
import { asCsv, FileButton } from '../common/FileButton';
import { Filters, TextFilter, useParameter } from '../common/filters';
import { countOf, formatNumber } from '../common/format';
import { Failed } from '../common/Loaded';
import { Page, Section } from '../common/Page';
import { PAGE_SIZE, Pages } from '../common/PagedList';
import { listen } from '../session/live';
import { useSession } from '../session/session';
import { Catalogue, fold, type Snapshot, type Sort } from './catalogue';
import { type Listed, productColumns } from './product-columns';
import { NewProduct } from './ProductForm';

const SORT_KEYS: Record<string, Sort['key']> = {
  Product: 'text',
  Price: 'price',
  'In stock': 'quantityInStock',
  Available: 'quantityAvailable',
  Category: 'category',
};

/** The whole catalogue, in the order that a `sort` such as `-price` names. */
function useCatalogue(sort: string | undefined): Snapshot & { reload: () => void; cancel: () => void } {
  const { api } = useSession();
  const [snapshot, setSnapshot] = useState<Snapshot>({ rows: [], status: 'loading' });
  const catalogue = useRef<Catalogue>(undefined);
  useEffect(() => {
    const own = (catalogue.current = new Catalogue(api, setSnapshot));
    const stopListening = listen((news) => (news === 'gap' ? void own.load() : own.notice(news)));
    void own.load();
    return () => {
      stopListening();
      own.close();
    };
  }, [api]);
  useEffect(() => {
    const key = Object.values(SORT_KEYS).find((each) => each === sort?.replace('-', ''));
    catalogue.current?.sortBy(key && { key, direction: sort?.startsWith('-') ? -1 : 1 });
  }, [sort]);
  return { ...snapshot, reload: () => void catalogue.current?.load(), cancel: () => catalogue.current?.cancel() };
}

export default function ProductsPage(): ReactNode {
  const session = useSession();
  const [[search = ''], [sort, setSort], [page, setPage]] = [
    useParameter('search'),
    useParameter('sort'),
    useParameter('page'),
  ];
  const { rows, status, error, reload, cancel } = useCatalogue(sort);
  const wanted = useDeferredValue(fold(search.trim()));
  const shown = useMemo(() => {
    const words = wanted.split(/\s+/);
    return wanted ? rows.filter(({ text: all }) => words.every((word) => all.includes(word))) : rows;
  }, [rows, wanted]);
  const current = Math.min(Number(page) || 1, Math.ceil(shown.length / PAGE_SIZE) || 1);

  const columns = productColumns(session).map((column): Column<Listed> => {
    const key = SORT_KEYS[column.title]!;
    const direction = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined;
    return { ...column, sort: { direction, onClick: () => setSort(sort === key ? `-${key}` : key) } };
  });

  return (
    <Page
      title="Products"
      actions={
        <>
          <FileButton
            label="Download"
            saveAs="products.csv"
            load={(api) => api.GET('/api/products/stream', asCsv({}))}
          />
          <NewProduct />
        </>
      }
    >
      <Filters>
        <TextFilter name="search" label="Filter" />
        {status !== 'loaded' && (
          <Button onClick={status === 'loading' ? cancel : reload}>
            {status === 'loading' ? 'Stop loading' : 'Reload'}
          </Button>
        )}
        <span role="status" style={{ paddingBottom: 7 }}>
          {wanted && `${formatNumber(shown.length)} of `}
          {countOf(rows.length, 'product')}
          {status !== 'loaded' && ' so far'}
        </span>
      </Filters>
      {error && <Failed error={error} onRetry={reload} />}
      <Section>
        <DataTable
          rows={shown.slice((current - 1) * PAGE_SIZE, current * PAGE_SIZE)}
          columns={columns}
          empty={status === 'loading' ? 'Loading…' : wanted ? 'No product matches.' : 'No products yet.'}
        />
        <Pages page={current} total={shown.length} onChange={setPage} />
      </Section>
    </Page>
  );
}
