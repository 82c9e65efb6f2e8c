import { Inject, Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import type { ImportReport } from '../import-report.js';
import type { ImportTarget } from '../import-target.js';
import type { ImportQuery } from '../import.dto.js';
import { ContactPlanRepository, type ContactTable } from './contact-plan.repository.js';
import { CUSTOMER_KIND } from './customer-kind.js';
import { SUPPLIER_KIND } from './supplier-kind.js';

abstract class ContactTarget implements ImportTarget {
  @Inject(ChangeLog) private readonly changes!: ChangeLog;
  @Inject(ContactPlanRepository) private readonly plans!: ContactPlanRepository;

  protected abstract readonly noun: 'customer' | 'supplier';
  protected abstract readonly table: ContactTable;
  /** What the records are matched by, for messages. */
  protected abstract readonly matchedBy: string;

  async plan(report: ImportReport, { dryRun }: ImportQuery): Promise<void> {
    const { plans, table, noun, matchedBy } = this;
    await plans.match(table);
    if (!dryRun) await plans.lockMatches(table);
    report.add('errors', await plans.create(table, !dryRun), ({ fault, line, firstLine }) => {
      if (fault === 'repeated') return ['', `Lines ${firstLine} and ${line} are the same ${noun}, by ${matchedBy}.`];
      if (fault === 'ambiguous') return ['', `The row fits several ${noun}s, by ${matchedBy}. Make them differ first.`];
      if (!report.hasColumn('firstName') && !report.hasColumn('lastName')) report.noteLacking('name');
      return ['name', `The row fits no ${noun}, and a new one needs a name.`];
    });
    report.counts = await plans.count();
    report.preview = await plans.preview(table);
  }

  async apply(): Promise<void> {
    const { plans, noun } = this;
    await this.changes.noteBulk(noun, plans.history(this.table));
    await plans.write(this.table);
    await this.changes.recordBulk(`${noun}.created`, plans.created, noun);
    await this.changes.recordBulk(`${noun}.updated`, plans.edited, noun);
  }
}

const hasNo = (row: string, column: string): string => `coalesce(${row}.${column}, '') = ''`;

@Injectable()
export class CustomerTarget extends ContactTarget {
  protected readonly noun = 'customer';
  protected readonly matchedBy = 'reference, else email, else name';
  protected readonly table: ContactTable = {
    name: 'customers',
    staged: CUSTOMER_KIND.staged,
    matches: [
      `record.reference = staged.reference AND staged.reference <> ''`,
      // Two branches of a firm may share an address, so different references keep them apart.
      `lower(record.email) = lower(staged.email) AND (${hasNo('staged', 'reference')} OR ${hasNo('record', 'reference')})`,
      // Without this, each import would create them again.
      `lower(record.name) = lower(staged.name) AND ${hasNo('staged', 'reference')} AND staged.email IS NULL
        AND ${hasNo('record', 'reference')} AND record.email IS NULL`,
    ],
    key: `coalesce('r' || nullif(staged.reference, ''), 'e' || lower(staged.email), 'n' || lower(staged.name))`,
    // A shop knows some of its customers only from a newsletter.
    spareName: 'staged.email',
  };
}

@Injectable()
export class SupplierTarget extends ContactTarget {
  protected readonly noun = 'supplier';
  protected readonly matchedBy = 'name';
  protected readonly table: ContactTable = {
    name: 'suppliers',
    staged: SUPPLIER_KIND.staged,
    matches: ['lower(record.name) = lower(staged.name)'],
    key: 'lower(staged.name)',
    spareName: 'NULL',
  };
}
