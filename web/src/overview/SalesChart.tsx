import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { ALL, useLoad, where } from '../common/calls';
import { DAY_MS } from '../common/format';
import { Loaded } from '../common/Loaded';
import { Section } from '../common/Page';
import { useSession } from '../session/session';

const DAYS = 30;

export function SalesChart(): ReactNode {
  const { money, day, isoDay } = useSession();
  const days = Array.from({ length: DAYS }, (_, index) =>
    new Date(Date.parse(isoDay()) + (index + 1 - DAYS) * DAY_MS).toISOString().slice(0, 10),
  );
  const query = useLoad(['sales by day', days[0]], (api) =>
    api.GET('/api/reports/sales', where({ ...ALL, from: days[0], to: days.at(-1) })),
  );

  return (
    <Section
      title={`Sales of the last ${DAYS} days`}
      actions={
        query.data && (
          <Link to="/reports">
            {money(query.data.totalRevenue)}, with a margin of {money(query.data.totalMargin)}
          </Link>
        )
      }
    >
      <Loaded query={query}>
        {({ items }) => {
          const revenues = days.map((each) => items.find((item) => item.day === each)?.revenue ?? 0);
          const best = Math.max(...revenues);
          if (best <= 0) return <p className="faint">Sales show here once an order has been shipped.</p>;
          return (
            <>
              <div className="bars" role="img" aria-label={`Sales by day. The best day had ${money(best)}.`}>
                {revenues.map((revenue, index) => (
                  <span
                    key={days[index]}
                    title={`${day(days[index]!)}: ${money(revenue)}`}
                    style={{ height: `${(100 * Math.max(revenue, 0)) / best}%` }}
                  />
                ))}
              </div>
              <div className="page-head faint">
                <span>{day(days[0]!)}</span>
                <span>Best day: {money(best)}</span>
                <span>Today</span>
              </div>
            </>
          );
        }}
      </Loaded>
    </Section>
  );
}
