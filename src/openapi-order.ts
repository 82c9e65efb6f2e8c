import type { OpenAPIObject } from '@nestjs/swagger';

type Paths = OpenAPIObject['paths'];

interface Operation {
  tags?: string[];
  parameters?: { in?: string; schema?: { example?: unknown } }[];
}

/** The others keep the order of their controller. */
const METHOD_RANKS: Record<string, number> = { post: -1, delete: 1 };

/** The stages of a tag's examples. */
const STAGE = { fill: 0, use: 1, undo: 2, finish: 3 };

/** Swagger UI shows an operation once for each tag. So a route's own tag, which comes last, replaces its controller's. */
export function keepOneTag({ paths }: OpenAPIObject): void {
  for (const operation of Object.values(paths).flatMap((item) => Object.values(item) as Operation[])) {
    operation.tags = operation.tags?.slice(-1);
  }
}

function stageOf(path: string, item: Paths[string]): number {
  if (path.endsWith('/sample-shop')) return STAGE.fill;
  if (/\/(void|reverse|logout)$/.test(path)) return STAGE.undo;
  // An allocation needs the invoice that reversing a payment has opened.
  if (/\/(cancel$|allocations)/.test(path)) return STAGE.finish;
  const { parameters = [] } = (item.delete ?? {}) as Operation;
  const deletesRecordInUse = parameters.some((parameter) => parameter.in === 'path' && parameter.schema?.example === 1);
  return deletesRecordInUse ? STAGE.finish : STAGE.use;
}

function sortMethods(item: Paths[string]): Paths[string] {
  return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (METHOD_RANKS[a] ?? 0) - (METHOD_RANKS[b] ?? 0)));
}

/** Sorts by tag and then by stage, so that each example finds the records that it needs. Swagger UI keeps this order. */
export function pathsInPageOrder({ tags = [], paths }: OpenAPIObject): Paths {
  const places = Object.entries(paths).map(([path, item], index) => {
    const [first] = Object.values(item) as Operation[];
    const tag = tags.findIndex(({ name }) => name === first?.tags?.[0]);
    const stage = stageOf(path, item);
    // What was done last is undone first.
    return { path, item, tag, stage, turn: stage === STAGE.undo ? -index : index };
  });
  places.sort((a, b) => a.tag - b.tag || a.stage - b.stage || a.turn - b.turn);
  return Object.fromEntries(places.map(({ path, item }) => [path, sortMethods(item)]));
}
