import { type ComponentType, Fragment, type ReactNode } from 'react';
import { Link, NavLink, useParams } from 'react-router';

interface Props {
  title: string;
  /** Beside the title. */
  status?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Page({ title, status, actions, children }: Props): ReactNode {
  return (
    <>
      <title>{`${title} · InvenTrack`}</title>
      <div className="page-head">
        <div className="row">
          <h1>{title}</h1>
          {status}
        </div>
        <div className="row">{actions}</div>
      </div>
      {children}
    </>
  );
}

export function Section({ title, actions, children }: Partial<Props>): ReactNode {
  return (
    <section className="section" aria-label={title}>
      {title && (
        <div className="page-head">
          <h2>{title}</h2>
          <div className="row">{actions}</div>
        </div>
      )}
      {children}
    </section>
  );
}

/** Names with their values. One without a value is left out. */
export function Facts({ of, areSums }: { of: Record<string, ReactNode>; areSums?: boolean }): ReactNode {
  return (
    <dl className={areSums ? 'facts sums' : 'facts'}>
      {Object.entries(of).map(
        ([name, value]) =>
          Boolean(value) && (
            <Fragment key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}

export function Tile({ name, value, to }: { name: string; value?: string; to?: string }): ReactNode {
  const content = (
    <>
      {name} <strong>{value ?? '…'}</strong>
    </>
  );
  return to ? (
    <Link className="tile" to={to}>
      {content}
    </Link>
  ) : (
    <div className="tile">{content}</div>
  );
}

/** Links to the pages that stand side by side under one title. */
export function SubPages({ of }: { of: Record<string, string> }): ReactNode {
  return (
    <nav className="tabs" aria-label="Parts">
      {Object.entries(of).map(([path, name]) => (
        <NavLink key={path} to={path} end>
          {name}
        </NavLink>
      ))}
    </nav>
  );
}

/** A page whose parts are chosen by the `:name` in its address. The part with the key '' is the first. */
export function PageWithParts({
  path,
  parts,
}: {
  path: string;
  parts: Record<string, [title: string, part: ComponentType]>;
}): ReactNode {
  const [title, Part] = parts[useParams().name ?? ''] ?? ['There is no such page', Fragment];
  return (
    <Page title={title}>
      <SubPages
        of={Object.fromEntries(Object.entries(parts).map(([name, [each]]) => [name ? `${path}/${name}` : path, each]))}
      />
      <Part />
    </Page>
  );
}
