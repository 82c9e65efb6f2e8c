import type { RecordReader } from '../parser/record-kind.js';
import type { RowReader } from '../parser/row-reader.js';
import type { Draft, Values } from '../parser/types.js';
import { type Suspicion, UnusedColumns } from '../parser/unused-columns.js';
import { NO_EMAIL } from './suspicions.js';

/** A customer or a supplier to a row. */
export class ContactReader implements RecordReader {
  /** In our own export, the id tells apart records that have the same name or email. */
  private readonly idColumn: number;
  private readonly unused: UnusedColumns;

  constructor(
    private readonly reader: RowReader,
    private readonly readValues: () => Values,
    private readonly suspicions: Suspicion[] = [],
  ) {
    const { layout } = reader;
    const isOurs = ['id', 'createdAt', 'updatedAt'].every((name) => layout.header.includes(name));
    this.idColumn = isOurs ? layout.useNamed('id') : -1;
    this.unused = new UnusedColumns(reader);
  }

  read(): Draft[] {
    const { reader } = this;
    const values = this.readValues();
    values.id = /^\d{1,15}$/.exec(reader.text(this.idColumn))?.[0];
    this.unused.observe();
    return reader.hasFailed ? [] : [{ line: reader.row.line, values }];
  }

  review(): undefined {
    const { layout, headerLine } = this.reader;
    if (layout.fields.size === 1 && layout.findUnused((name) => name !== '').length > 1) {
      const advice = 'Check that this is the right file, or name further columns with map.<field>=<column>.';
      this.reader.warnOnce(`Only names were read. ${advice}`, -1, headerLine);
    }
    for (const suspicion of [NO_EMAIL, ...this.suspicions]) {
      if (!layout.has(suspicion.field)) this.unused.warn(suspicion);
    }
  }
}
