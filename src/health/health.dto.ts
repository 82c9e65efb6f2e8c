import { Choice, Integer, Time } from '../platform/validation/fields.js';

export class LivenessDto {
  @Choice(['Healthy', 'Unhealthy']) status!: 'Healthy' | 'Unhealthy';
  @Time() timestamp!: Date;
}

export class HealthDto extends LivenessDto {
  @Choice(['Connected', 'Cannot connect']) database!: 'Connected' | 'Cannot connect';
  @Integer({ optional: true, description: 'The number of products: exact up to 10,000, an estimate beyond.' })
  recordCount?: number;
}
