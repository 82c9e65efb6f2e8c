import { type ReactNode, useCallback } from 'react';
import { useLoad } from './calls';
import { AS_FILE } from './FileButton';

/** An image that the store holds. One on another host is not loaded, and shows as the name's first letter. */
export function Thumbnail({ path, name, size = 36 }: { path?: string; name: string; size?: number }): ReactNode {
  const isStored = path !== undefined && !/^(\w+:)?\/\//.test(path);
  const { data } = useLoad(
    ['image', path],
    (api) => api.GET('/api/products/images/{path}', { params: { path: { path: path! } }, ...AS_FILE }),
    { enabled: isStored, staleTime: 'static' },
  );
  const show = useCallback(
    (image: HTMLImageElement) => {
      const url = (image.src = URL.createObjectURL(data!));
      return () => URL.revokeObjectURL(url);
    },
    [data],
  );
  const style = { width: size, height: size, fontSize: size * 0.4 };
  return data ? (
    <img ref={show} className="thumbnail" style={style} alt="" />
  ) : (
    <span className="thumbnail" style={style} aria-hidden>
      {[...name][0]}
    </span>
  );
}
