import type { ReactNode } from 'react';
import { Link } from 'react-router';

export const productLink = ({ id, name }: { id: number; name: string }): ReactNode => (
  <Link to={`/products/${id}`}>{name}</Link>
);
