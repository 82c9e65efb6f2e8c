import { IntersectionType } from '@nestjs/swagger';
import { ProblemDto } from '../platform/http/problem.dto.js';
import { field } from '../platform/validation/field.js';
import {
  Choice,
  Dictionary,
  Flag,
  Id,
  Integer,
  List,
  Nested,
  Rule,
  Text,
  TextList,
  Time,
} from '../platform/validation/fields.js';
import { Country } from '../store/contact.dto.js';
import { isKnownEncoding } from './parser/encoding.js';
import { MAX_ROW_CHARACTERS, type ParseOptions } from './parser/types.js';
import { RECORD_KINDS, type TargetName } from './record-kinds.js';

const DECIMAL_MARKS = { '.': '.', point: '.', dot: '.', ',': ',', comma: ',' } as const;

const IsEncoding = Rule('encoding', (name: string) => (isKnownEncoding(name) ? undefined : 'is not a known encoding'));

export class ImportQuery {
  @Flag({ optional: true, description: 'Gives the report and stores nothing.' }) dryRun?: boolean;
  @Choice(['abort', 'skip'], { optional: true, description: '`skip` stores the good rows.' }) onError?: string;
  @Text({ optional: true, rules: [IsEncoding], description: 'Such as `windows-1251`.' }) encoding?: string;
  @Choice(Object.keys(DECIMAL_MARKS), { optional: true }) decimal?: keyof typeof DECIMAL_MARKS;
  @Text({ optional: true, description: "A sheet's name, or its position from 1." }) sheet?: string;
  @Flag({ optional: true, description: 'Rounds numbers of more than 4 places instead of refusing them.' })
  round?: boolean;
  [mapping: `map.${string}`]: string | undefined;
}

/** Adds the option `map.<field>` for each field of the target. */
function MapsFieldsOf(target: TargetName): ClassDecorator {
  return ({ prototype }) => {
    for (const name of Object.keys(RECORD_KINDS[target].cells)) {
      const description = `The column that holds \`${name}\`. Empty leaves the field out.`;
      Text({ optional: true, max: 500, description })(prototype as object, `map.${name}`);
    }
  };
}

@MapsFieldsOf('products')
export class ProductImportQuery extends ImportQuery {
  @Id({ optional: true, description: 'Quantities are counts at this location, not totals.' }) locationId?: number;
}

@MapsFieldsOf('customers')
export class CustomerImportQuery extends ImportQuery {
  @Country({ optional: true, description: 'For addresses that name none.' }) country?: string;
}

@MapsFieldsOf('suppliers')
export class SupplierImportQuery extends ImportQuery {}

export function parseOptionsOf(target: TargetName, query: CustomerImportQuery): ParseOptions {
  const { encoding, sheet, round, country } = query;
  const map = Object.fromEntries(Object.keys(RECORD_KINDS[target].cells).map((name) => [name, query[`map.${name}`]]));
  return { map, encoding, sheet, round, country, decimal: query.decimal && DECIMAL_MARKS[query.decimal] };
}

export class ImportNoteDto {
  @Integer({ nullable: true, description: 'In a JSON array, the position of the object.' }) line!: number | null;
  @Text({ nullable: true, max: MAX_ROW_CHARACTERS }) column!: string | null;
  @Text({ max: 10_000 }) message!: string;
}

export class ImportReportDto {
  @Integer() rows!: number;
  @Integer() created!: number;
  @Integer() updated!: number;
  @Integer() unchanged!: number;
  @Integer({ description: 'Rows that are no record, and rows with errors.' }) skipped!: number;
  @Dictionary({ ofText: true, description: 'The column of each field.', example: { sku: 'Art.-Nr.' } })
  columns!: Record<string, string>;
  @TextList() ignoredColumns!: string[];
  @TextList({
    optional: true,
    description: "All of the file's. Those that are not ignored were read, if only to qualify another.",
  })
  headers?: string[];
  @List(ImportNoteDto, { description: 'The first 1,000.' }) warnings!: ImportNoteDto[];
  @List(ImportNoteDto, { description: 'The first 1,000.' }) errors!: ImportNoteDto[];
  @Integer() warningCount!: number;
  @Integer() errorCount!: number;
  @field({
    optional: true,
    description: 'The first 20 records as they are, or would be, stored.',
    rules: [],
    schema: { type: 'array', items: { type: 'object', additionalProperties: true } },
  })
  preview?: object[];
}

export class ImportProblemDto extends IntersectionType(ProblemDto, ImportReportDto) {}

const STATUSES = ['queued', 'running', 'completed', 'failed'] as const;
export type ImportStatus = (typeof STATUSES)[number];

export class ImportErrorDto {
  @Text() code!: string;
  @Text({ max: 100_000 }) detail!: string;
}

export class ImportJobDto {
  @Id() id!: number;
  @Choice(Object.keys(RECORD_KINDS)) target!: TargetName;
  @Choice(STATUSES) status!: ImportStatus;
  @Integer({ description: 'Once all are read, they are written, which takes a few times as long.' }) rowsRead!: number;
  @Nested(ImportReportDto, { nullable: true, description: 'At the end.' }) report!: ImportReportDto | null;
  @Nested(ImportErrorDto, { nullable: true, description: 'Why nothing was stored.' }) error!: ImportErrorDto | null;
  @Time() createdAt!: Date;
  @Time({ nullable: true }) finishedAt!: Date | null;
}
