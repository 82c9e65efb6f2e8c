import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Alert, Button } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import { type ReactNode, useRef } from 'react';
import { at } from '../common/calls';
import { messageOf } from '../common/Loaded';
import { Section } from '../common/Page';
import { Thumbnail } from '../common/Thumbnail';
import { useSession } from '../session/session';

export function Images({ product: { id, name, images } }: { product: Schemas['ProductDto'] }): ReactNode {
  const { api, canWrite } = useSession();
  const queries = useQueryClient();
  const picker = useRef<HTMLInputElement>(null);

  async function upload(file: File): Promise<string> {
    const path = `product-${id}-${Date.now()}.${/\w{3,4}$/.exec(file.type)?.[0] ?? 'img'}`;
    const headers = { 'Content-Type': file.type };
    // The types know a binary body only as a string, so the file goes in by way of the serializer.
    await unwrap(
      api.PUT('/api/products/images/{path}', {
        params: { path: { path } },
        headers,
        body: '',
        bodySerializer: () => file,
      }),
    );
    return path;
  }

  const save = useMutation({
    mutationFn: async (list: (string | File)[]) => {
      const paths: string[] = [];
      for (const image of list) paths.push(typeof image === 'string' ? image : await upload(image));
      await unwrap(api.PATCH('/api/products/{id}', { ...at(id), body: { images: paths } }));
    },
    onSuccess: () => queries.invalidateQueries(),
  });
  const without = (path: string): string[] => images.filter((other) => other !== path);

  return (
    <Section
      title="Images"
      actions={
        canWrite && (
          <Button size="small" loading={save.isPending} onClick={() => picker.current?.click()}>
            Add images
          </Button>
        )
      }
    >
      <input
        ref={picker}
        type="file"
        accept="image/*"
        multiple
        hidden
        onChange={({ target }) => {
          save.mutate([...images, ...(target.files ?? [])]);
          target.value = '';
        }}
      />
      {save.error && <Alert type="error" title={messageOf(save.error)} />}
      {images.length === 0 && <p className="faint">None yet.</p>}
      <div className="row" style={{ alignItems: 'start' }}>
        {images.map((path, index) => (
          <div key={path} className="stack" style={{ gap: 4 }} title={path}>
            <Thumbnail path={path} name={name} size={104} />
            {canWrite && (
              <Button size="small" onClick={() => save.mutate(without(path))}>
                Remove
              </Button>
            )}
            {canWrite && index > 0 && (
              <Button size="small" onClick={() => save.mutate([path, ...without(path)])}>
                Show first
              </Button>
            )}
          </div>
        ))}
      </div>
    </Section>
  );
}
