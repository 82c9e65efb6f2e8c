import { Column, Entity, Index } from 'typeorm';
import { IdColumn, TextColumn, UpdatedAtColumn } from '../../platform/database/columns.js';

@Entity('images')
@Index('images_path_key', ['path'], { unique: true })
export class Image {
  @IdColumn() id!: number;
  /** Only a name. It never reaches a file system. */
  @TextColumn() path!: string;
  @TextColumn() mediaType!: string;
  @TextColumn() etag!: string;
  @Column('bytea') bytes!: Buffer;
  @UpdatedAtColumn() updatedAt!: Date;
}
