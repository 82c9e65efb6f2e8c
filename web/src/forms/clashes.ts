import { inWords } from '../common/format';
import { isSame } from './body-of';

type Values = Record<string, unknown>;

/** Says what somebody else has changed, of the fields that are about to be saved. Empty if nothing. */
export function describeClashes(changed: object, initial: Values, now: Values): string {
  return Object.keys(changed)
    .filter((name) => !isSame(now[name], initial[name]))
    .map(
      (name) =>
        `${inWords(name).toLowerCase()}${typeof now[name] === 'object' ? '' : ` to ${JSON.stringify(now[name])}`}`,
    )
    .join(', ');
}
