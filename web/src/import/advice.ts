import { inWords } from '../common/format';
import { fieldName } from './ColumnMapping';

/** The API's advice names its options. On this page they are the choices below the preview. */
export const adviceHere = (message: string): string =>
  message
    .replace(
      /(?:the option )?map\.(\w+)=(<column>|"[^"]*"|\w*)/g,
      (_, field: string, column: string) => `“${fieldName(field)}” below${column ? '' : ' to nothing'}`,
    )
    .replace(/(?:the option )?decimal=point or decimal=comma/, '“Number format” below')
    .replace(/\b(country|encoding|sheet|round)=(<\w+>|[\w-]*\w)/g, (_, option: string) => `“${inWords(option)}” below`)
    .replace(', or set onError=skip', '');
