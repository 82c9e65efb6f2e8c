import { CreateApiKeyDto } from '../access/api-key.dto.js';
import { ApiKeysService } from '../access/api-keys.service.js';
import { parseDto } from '../platform/validation/parse-dto.js';
import { withApplication } from './runtime.js';

export async function run({ name }: { name: string }): Promise<void> {
  const input = await parseDto(CreateApiKeyDto, { name, role: 'admin' }, 'body');
  const { key } = await withApplication((app) => app.get(ApiKeysService).create(input));
  console.log(key);
}
