import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { where } from '../common/calls';
import { figure, text } from '../common/DataTable';
import { formatNumber } from '../common/format';
import { LocationName } from '../common/names';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { Status } from '../common/Status';
import { Action } from '../forms/Action';
import { LocationField } from '../forms/fields';
import { useSession } from '../session/session';

export default function StocktakesPage(): ReactNode {
  const [{ day }, navigate] = [useSession(), useNavigate()];
  return (
    <Page
      title="Stocktakes"
      actions={
        <Action<Schemas['CreateStocktakeDto'], Schemas['StocktakeDto']>
          label="New stocktake"
          okText="Start counting"
          look="primary"
          initial={{ locationId: 1 }}
          submit={(api, body, headers) => api.POST('/api/stocktakes', { body, headers })}
          onDone={({ id }) => void navigate(`/stocktakes/${id}`)}
        >
          <LocationField required extra="Selling goes on while you count." />
        </Action>
      }
    >
      <Section>
        <PagedList<Schemas['StocktakeDto']>
          isMain
          queryKey={['stocktakes']}
          load={(api, paging) => api.GET('/api/stocktakes', where({ ...paging, sort: '-id' }))}
          empty="No stocktakes."
          columns={[
            text('Stocktake', ({ id, status }) => (
              <>
                <Link to={`/stocktakes/${id}`}>Stocktake {id}</Link> <Status is={status} />
              </>
            )),
            text('Location', ({ locationId }) => <LocationName id={locationId} />),
            text('Opened', ({ createdAt }) => day(createdAt)),
            figure('Products', ({ lines }) => formatNumber(lines.length)),
          ]}
        />
      </Section>
    </Page>
  );
}
