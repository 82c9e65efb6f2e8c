import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Select, type SelectProps } from 'antd';
import { type ReactNode, useState } from 'react';

interface Props extends SelectProps<number> {
  noun: string;
  search: (text: string, signal: AbortSignal) => Promise<{ value: number; label: string }[]>;
}

/** Chooses a record by asking the server as the user types. */
export function SearchSelect({ noun, search, ...rest }: Props): ReactNode {
  const [text, setText] = useState('');
  const { data, error, isFetching } = useQuery({
    queryKey: ['search', noun, text],
    queryFn: ({ signal }) => search(text, signal),
    placeholderData: keepPreviousData,
  });
  return (
    <Select
      placeholder={`Search ${noun}`}
      showSearch={{ filterOption: false, onSearch: setText }}
      options={data}
      loading={isFetching}
      notFoundContent={error?.message ?? (isFetching ? 'Searching…' : `No ${noun} found`)}
      {...rest}
    />
  );
}
