import ExcelJS from 'exceljs';

/** Ways to import into a store that starts each test without products. */
export function useImports(api) {
  const send = (file, query = '', target = 'products') => api.send('POST', `/api/${target}/import?${query}`, file);
  const bySku = async () => Object.fromEntries((await api.all('/api/products')).map((each) => [each.sku, each]));
  beforeEach(async () => {
    for (const { id } of await api.all('/api/products')) await api.must(204, 'DELETE', `/api/products/${id}`);
  });

  /** Imports a file that must be accepted, and that must change nothing when it comes again. */
  async function accept(file, query = '') {
    const { status, body: report } = await send(file, query);
    expect({ status, detail: report.detail }).toEqual({ status: 200 });
    const products = await bySku();
    expect((await send(file, query)).body).toMatchObject({ created: 0, updated: 0 });
    const explained = new Set(
      report.warnings.filter(({ message }) => /^The row /.test(message)).map(({ line }) => line),
    );
    expect(explained.size).toBe(report.skipped);
    return { report, products, warnings: report.warnings.map(({ message }) => message).join('\n') };
  }

  async function levelsOf({ id }) {
    const rows = await api.sql(
      'SELECT name, on_hand::float FROM stock_levels JOIN locations ON id = location_id WHERE product_id = $1 AND on_hand > 0',
      [id],
    );
    return Object.fromEntries(rows.map(({ name, on_hand }) => [name, on_hand]));
  }
  return { send, accept, bySku, levelsOf };
}

export async function workbook(fill) {
  const book = new ExcelJS.Workbook();
  fill(book);
  return Buffer.from(await book.xlsx.writeBuffer());
}
