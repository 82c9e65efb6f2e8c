import { Choice, Integer, Time } from '../../platform/validation/fields.js';

export class LivenessDto {
  @Choice(['Healthy', 'Unhealthy']) status!: 'Healthy' | 'Unhealthy';
  @Time() timestamp!: Date;
}

export class HealthDto extends LivenessDto {
  @Choice(['Connected', 'Cannot connect']) database!: 'Connected' | 'Cannot connect';
  @Choice(['Writable', 'Disk full', 'Read-only'], {
    optional: true,
    description: 'Whether writes can be stored, if that is known.',
  })
  storage?: 'Writable' | 'Disk full' | 'Read-only';
  @Integer({ optional: true, description: 'The number of products: exact up to 10,000, an estimate beyond.' })
  recordCount?: number;
}
