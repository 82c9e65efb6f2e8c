import type { InvenTrackClient } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Action, Confirm } from '../forms/Action';
import type { Call } from './calls';
import { actions, type TableProps } from './DataTable';
import { Section } from './Page';
import { PagedList } from './PagedList';

interface Props<Row, Body, Created> extends TableProps<Row> {
  /** In the singular. */
  noun: string;
  role?: 'admin';
  load: (
    api: InvenTrackClient,
    paging: { page: number; pageSize: number },
  ) => Call<{ items: Row[]; totalCount: number | null }>;
  create: (api: InvenTrackClient, body: Body) => Call<Created>;
  onCreated?: (created: Created) => void;
  /** Without it, a record cannot be edited. */
  edit?: (api: InvenTrackClient, id: number, body: Partial<Body>) => Call;
  remove: (api: InvenTrackClient, id: number) => Call;
  /** What deleting one means. */
  removal: string;
  /** What a new record starts with. */
  blank?: object;
  fields: (isNew: boolean) => ReactNode;
  moreActions?: (row: Row) => ReactNode;
}

/** A list of simple records, which are made, edited and deleted in dialogs. */
export function Records<Row extends { id: number }, Body, Created = Row>(props: Props<Row, Body, Created>): ReactNode {
  const { noun, role, load, create, onCreated, edit, remove, removal, blank, fields, moreActions, columns, empty } =
    props;
  const rowActions = (row: Row): ReactNode => (
    <>
      {moreActions?.(row)}
      {edit && (
        <Action<Partial<Body>>
          label="Edit"
          title={`Edit ${noun}`}
          look="small"
          role={role}
          isEdit
          initial={row}
          submit={(api, body) => edit(api, row.id, body)}
        >
          {fields(false)}
        </Action>
      )}
      <Confirm
        label="Delete"
        title={`Delete the ${noun}`}
        look="small"
        role={role}
        isDanger
        explanation={removal}
        submit={(api) => remove(api, row.id)}
      />
    </>
  );
  return (
    <Section>
      <div className="row">
        <Action<Body, Created>
          label={`New ${noun}`}
          okText="Create"
          look="primary"
          role={role}
          initial={blank}
          submit={create}
          onDone={onCreated}
        >
          {fields(true)}
        </Action>
      </div>
      <PagedList isMain queryKey={[`${noun}s`]} load={load} columns={[...columns, actions(rowActions)]} empty={empty} />
    </Section>
  );
}
