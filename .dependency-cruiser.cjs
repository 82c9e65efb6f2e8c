/** Each area may use only the rows below its own. */
const ROWS = [
  ['reports', 'integrations', 'operations'],
  ['sales', 'purchasing'],
  ['warehouse', 'imports'],
  ['catalogue', 'billing', 'access'],
  ['inventory', 'customers'],
  ['store'],
  ['platform', 'migrations'],
];

const areaRules = ROWS.flatMap((row, index) =>
  row.map((area) => ({
    name: `${area}-uses-only-areas-below`,
    severity: 'error',
    from: { path: `^src/${area}/` },
    to: { path: '^src/', pathNot: `^src/(${[area, ...ROWS.slice(index + 1).flat()].join('|')})/` },
  })),
);

/** The layer rules of docs/architecture.md. */
module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...areaRules,
    {
      name: 'every-folder-is-an-area',
      severity: 'error',
      from: {},
      to: { path: '^src/[^/]+/', pathNot: `^src/(cli|${ROWS.flat().join('|')})/` },
    },
    {
      name: 'no-cycles-between-features',
      severity: 'error',
      scope: 'folder',
      from: { path: '^src/(?!platform)[^/]+/[^/]+$' },
      to: { circular: true },
    },
    {
      name: 'features-inject-the-request-context',
      severity: 'error',
      from: { pathNot: '^src/platform/' },
      to: { path: '^src/platform/scope\\.ts$' },
    },
    {
      name: 'controllers-call-services',
      severity: 'error',
      from: { path: '\\.controller\\.ts$' },
      to: { path: '\\.(repository|entity)\\.ts$|^src/platform/database/' },
    },
    {
      name: 'sql-stays-in-repositories',
      severity: 'error',
      from: { path: '\\.(controller|service)\\.ts$' },
      to: { path: 'node_modules/(pg|sql-template-tag)/' },
    },
    {
      name: 'services-know-no-http',
      severity: 'error',
      from: { path: '\\.(service|repository)\\.ts$' },
      to: { path: '\\.controller\\.ts$|^src/platform/http/|node_modules/(@types/)?express/' },
    },
    {
      name: 'repositories-call-no-service',
      severity: 'error',
      from: { path: '\\.repository\\.ts$' },
      to: { path: '\\.service\\.ts$' },
    },
    {
      name: 'repositories-are-private-to-their-feature',
      severity: 'error',
      from: { path: '^src/(.+)/[^/]+$' },
      to: { path: '\\.repository\\.ts$', pathNot: '^src/($1|platform)/' },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
