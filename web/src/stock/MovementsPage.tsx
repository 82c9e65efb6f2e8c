import type { ReactNode } from 'react';
import { asCsv, FileButton } from '../common/FileButton';
import { ChoiceFilter, choicesOf, Filters, PeriodFilters, useFilters } from '../common/filters';
import { LocationFilter } from '../common/names';
import { Page, Section } from '../common/Page';
import { Movements } from './Movements';
import { StockPages } from './stock-columns';

const KINDS =
  'adjustment import receipt shipment return transfer stocktake supplier_return revaluation reversal write_off'.split(
    ' ',
  );

export default function MovementsPage(): ReactNode {
  const filter = useFilters<object>();
  return (
    <Page
      title="Movements"
      actions={
        <FileButton
          label="Download"
          saveAs="movements.csv"
          load={(api) => api.GET('/api/stock/movements/stream', asCsv(filter))}
        />
      }
    >
      <StockPages />
      <Filters>
        <ChoiceFilter name="kind" label="Kind" of={choicesOf(KINDS, 'All kinds')} />
        <LocationFilter />
        <PeriodFilters />
      </Filters>
      <Section>
        <Movements filter={filter} />
      </Section>
    </Page>
  );
}
