import { getMetadataStorage } from 'class-validator';

/**
 * For every object that it validates, class-validator searches all classes for the ones that it inherits from. That
 * makes each request pay for the size of the whole API. The answer never changes, so this keeps it for each class.
 */
export function rememberRules(): void {
  const storage = getMetadataStorage();
  const search = storage.getTargetValidationMetadatas.bind(storage);
  const known = new WeakMap<object, ReturnType<typeof search>>();
  storage.getTargetValidationMetadatas = (type, schema, always, strictGroups, groups) => {
    if (schema !== undefined || always || strictGroups || groups)
      return search(type, schema, always, strictGroups, groups);
    if (!known.has(type)) known.set(type, search(type, schema, always, strictGroups));
    return known.get(type)!;
  };
}
