import type { ReactNode } from 'react';
import { ChoiceFilter, choicesOf, Filters, PeriodFilters, useFilters } from '../common/filters';
import { Page, Section } from '../common/Page';
import { useSession } from '../session/session';
import { HistoryList } from './HistoryList';

const RESOURCES =
  'product order customer invoice payment credit_note refund purchase_order supplier lot stocktake transfer location shipping_rate store'.split(
    ' ',
  );

export default function HistoryPage(): ReactNode {
  const { isAdmin } = useSession();
  return (
    <Page title="History">
      <Filters>
        <ChoiceFilter
          name="resource"
          label="Of"
          of={choicesOf([...RESOURCES, ...(isAdmin ? ['user', 'api_key', 'webhook'] : [])], 'Everything')}
        />
        <PeriodFilters />
      </Filters>
      <Section>
        <HistoryList filter={useFilters<object>()} />
      </Section>
    </Page>
  );
}
