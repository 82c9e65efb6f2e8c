import { CloseOutlined } from '@ant-design/icons';
import { Button, Checkbox, Form, type FormItemProps, Input, type InputProps, Select, type SelectProps } from 'antd';
import type { ReactNode } from 'react';
import { countryName } from '../common/format';
import { useLocations } from '../common/names';

export type FieldProps = Pick<FormItemProps, 'name' | 'label' | 'required' | 'extra' | 'className'>;

/** Fields side by side, as many as fit. */
export const Fields = ({ children }: { children: ReactNode }): ReactNode => <div className="fields">{children}</div>;

export const Group = ({ title, children }: { title: string; children: ReactNode }): ReactNode => (
  <fieldset>
    <legend>{title}</legend>
    {children}
  </fieldset>
);

interface TextProps extends FieldProps, Pick<InputProps, 'autoFocus' | 'placeholder' | 'autoComplete'> {
  /** A `date` is typed as the browser's locale has it. */
  type?: 'date' | 'password' | 'lines';
}

export function TextField({ type, autoFocus, placeholder, autoComplete = 'off', ...item }: TextProps): ReactNode {
  const input = { autoFocus, placeholder, autoComplete };
  return (
    <Form.Item {...item} rules={[{ required: item.required }]}>
      {type === 'lines' ? <Input.TextArea {...input} rows={2} /> : <Input {...input} type={type} />}
    </Form.Item>
  );
}

export function CheckField({ label, ...item }: FieldProps): ReactNode {
  return (
    <Form.Item {...item} valuePropName="checked" style={{ marginBottom: 8 }}>
      <Checkbox>{label}</Checkbox>
    </Form.Item>
  );
}

interface ChoiceProps extends FieldProps, Pick<SelectProps, 'mode' | 'placeholder' | 'allowClear'> {
  of: Record<string, string> | { value: string | number; label: string }[];
}

export function ChoiceField({ of, mode, placeholder, allowClear, ...item }: ChoiceProps): ReactNode {
  const options = Array.isArray(of) ? of : Object.entries(of).map(([value, label]) => ({ value, label }));
  return (
    <Form.Item {...item} rules={[{ required: item.required }]}>
      <Select
        options={options}
        mode={mode}
        placeholder={placeholder}
        allowClear={allowClear ?? !item.required}
        showSearch={{ optionFilterProp: 'label' }}
      />
    </Form.Item>
  );
}

export function LocationField(props: FieldProps & { placeholder?: string }): ReactNode {
  return (
    <ChoiceField
      name="locationId"
      label="Location"
      of={useLocations().map(({ id, name }) => ({ value: id, label: name }))}
      {...props}
    />
  );
}

/** Browsers have the names of countries, but no list of them. These are the pairs of letters with a name that are no country. */
const NO_COUNTRIES = 'AC AN BU CP CQ CS DD DG DY EA EU EZ FX HV IC NH QO RH SU TA TP UK UN VD XA XB XK YD YU ZR ZZ';
const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
export const COUNTRIES = LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
  .map((value) => ({ value, label: countryName(value) }))
  .filter(({ value, label }) => label !== value && !NO_COUNTRIES.includes(value))
  .sort((a, b) => a.label.localeCompare(b.label));

export const CountryField = (props: FieldProps & { placeholder?: string }): ReactNode => (
  <ChoiceField label="Country" allowClear of={COUNTRIES} {...props} />
);

export function AddressFields({ name, title, note }: { name: string[]; title: string; note?: string }): ReactNode {
  const required = Object.values(Form.useWatch<object | undefined>(name) ?? {}).some(Boolean);
  return (
    <Group title={title}>
      {note && <p className="faint">{note}</p>}
      <Fields>
        <TextField name={[...name, 'line1']} label="Street" required={required} className="double" />
        <TextField name={[...name, 'line2']} label="Second line" />
        <TextField name={[...name, 'postalCode']} label="Postal code" />
        <TextField name={[...name, 'city']} label="City" required={required} />
        <TextField name={[...name, 'region']} label="Region" />
        <CountryField name={[...name, 'country']} required={required} />
      </Fields>
    </Group>
  );
}

interface ListProps {
  name: string | (string | number)[];
  /** In the singular. */
  noun: string;
  /** What a new entry starts with. */
  blank?: object;
  /** The fields of the entry at an index. */
  children: (index: number) => ReactNode;
}

/** Entries that can be added and removed. */
export function ListField({ name, noun, blank = {}, children }: ListProps): ReactNode {
  return (
    <Form.List name={name}>
      {(entries, { add, remove }) => (
        <>
          {entries.map(({ key, name: index }) => (
            <div key={key} className="entry">
              <Fields>{children(index)}</Fields>
              <Button
                aria-label={`Remove this ${noun}`}
                type="text"
                icon={<CloseOutlined aria-hidden />}
                onClick={() => remove(index)}
              />
            </div>
          ))}
          <Button size="small" style={{ marginBottom: 14 }} onClick={() => add(blank)}>
            Add {/^[aeiou]/.test(noun) ? 'an' : 'a'} {noun}
          </Button>
        </>
      )}
    </Form.List>
  );
}
