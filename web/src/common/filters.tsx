import { Input, Select } from 'antd';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'react-router';
import { inWords } from './format';

/** A value that lives in the page's address, so that Back and a reload keep it. Changing a filter goes back to the first page. */
export function useParameter(name: string): [string | undefined, (value?: string | number) => void] {
  const [parameters, setParameters] = useSearchParams();
  const set = (value?: string | number): void => {
    const next = new URLSearchParams(parameters);
    next.delete('page');
    if (value) next.set(name, `${value}`);
    else next.delete(name);
    setParameters(next, { replace: true });
  };
  return [parameters.get(name) ?? undefined, set];
}

/** All of the page's filters, as the query of a list. The server judges them, so they can be given any type. */
export function useFilters<Query = Record<string, never>>(): Query {
  const [parameters] = useSearchParams();
  return Object.fromEntries([...parameters].filter(([name]) => name !== 'page')) as Query;
}

interface Props {
  name: string;
  label: string;
}

export const Filters = ({ children }: { children: ReactNode }): ReactNode => (
  <div className="row filters">{children}</div>
);

export function TextFilter({ name, label, type, initial }: Props & { type?: 'date'; initial?: string }): ReactNode {
  const [value = initial, set] = useParameter(name);
  // The address changes a moment after the key, which would move the cursor.
  const [typed, setTyped] = useState<string>();
  return (
    <label className="filter" style={type ? undefined : { minWidth: 240 }}>
      {label}
      <Input
        type={type}
        value={typed ?? value ?? ''}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          set(target.value);
        }}
      />
    </label>
  );
}

export const PeriodFilters = (): ReactNode => (
  <>
    <TextFilter name="from" label="From" type="date" />
    <TextFilter name="to" label="To" type="date" />
  </>
);

/** The choice with the key '' is the one without a value. */
export function ChoiceFilter({ name, label, of }: Props & { of: Record<string, string> }): ReactNode {
  const [value = '', set] = useParameter(name);
  const options = Object.entries(of)
    .map(([key, title]) => ({ value: key, label: title }))
    .sort((a, b) => Number(b.value === '') - Number(a.value === ''));
  return (
    <label className="filter">
      {label}
      <Select aria-label={label} value={value} onChange={set} options={options} popupMatchSelectWidth={false} />
    </label>
  );
}

export const choicesOf = (values: readonly string[], none?: string): Record<string, string> => ({
  ...(none && { '': none }),
  ...Object.fromEntries(values.map((value) => [value, inWords(value)])),
});
