import { execFileSync } from 'node:child_process';

// Each import starts a thread, and loading Nest there would add a second to it.
test.each(['parser/file-parser', 'products/product-kind', 'contacts/customer-kind', 'contacts/supplier-kind'])(
  '%s loads no decorators',
  (name) => {
    const program = `import('./dist/src/imports/${name}.js').then(() => console.log('getMetadata' in Reflect))`;
    expect(execFileSync(process.execPath, ['-e', program]).toString().trim()).toBe('false');
  },
);
