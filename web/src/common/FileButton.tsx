import { useMutation } from '@tanstack/react-query';
import { App, Button } from 'antd';
import { type InvenTrackClient, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useSession } from '../session/session';
import { type Call, where } from './calls';

/** How to ask the client for a file. */
export const AS_FILE = { parseAs: 'blob' } as const;

/** The same for a list or report as CSV. */
export const asCsv = <const Query extends object>(
  query: Query,
): { params: { query: Query & { format: 'csv' } }; parseAs: 'blob' } => ({
  ...where({ ...query, format: 'csv' }),
  ...AS_FILE,
});

const KEEP_MS = 600_000;

interface Props {
  label: string;
  load: (api: InvenTrackClient) => Call<Blob>;
  /** Saves it under this name. Without one it opens in a tab, as a PDF should. */
  saveAs?: string;
  isSmall?: boolean;
}

/** A plain link cannot carry the token. The tab is opened first, while the click still permits it. */
export async function showFile(call: Call<Blob>, saveAs?: string): Promise<void> {
  const tab = saveAs ? null : window.open();
  try {
    const url = URL.createObjectURL(await unwrap<Blob>(call));
    setTimeout(() => URL.revokeObjectURL(url), KEEP_MS);
    if (tab) tab.location.assign(url);
    else Object.assign(document.createElement('a'), { href: url, download: saveAs ?? '' }).click();
  } catch (error) {
    tab?.close();
    throw error;
  }
}

export function FileButton({ label, load, saveAs, isSmall }: Props): ReactNode {
  const { api } = useSession();
  const { message } = App.useApp();
  const show = useMutation({
    mutationFn: () => showFile(load(api), saveAs),
    onError: (error) => void message.error(error.message),
  });
  return (
    <Button size={isSmall ? 'small' : undefined} disabled={show.isPending} onClick={() => show.mutate()}>
      {label}
    </Button>
  );
}
