import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import type { LinePart } from '../../store/line-parts.js';
import { OrderOf } from '../orders/order.entity.js';
import { ShipmentDto, type ShipmentPage } from './shipment.dto.js';
import { Shipment, ShipmentLine } from './shipment.entity.js';

@Injectable()
export class ShipmentsRepository extends RecordRepository<Shipment, ShipmentDto> {
  constructor(
    @InjectRepository(Shipment) repository: Repository<Shipment>,
    @InjectRepository(ShipmentLine) private readonly lines: Repository<ShipmentLine>,
  ) {
    super(repository, ShipmentDto, 'shipment');
  }

  listOfOrder(orderId: number, query: PageQuery): Promise<ShipmentPage> {
    return this.page(query, { orderId });
  }

  /** Returns the new id. */
  async insertWithLines(
    orderId: number,
    details: Partial<Pick<Shipment, 'carrier' | 'trackingNumber'>>,
    parts: LinePart<{ id: number }>[],
  ): Promise<number> {
    const [shipmentId] = (await this.insertMany([{ orderId, ...details }])) as [number];
    await this.lines.insert(parts.map(({ line, quantity }) => ({ shipmentId, lineId: line.id, quantity })));
    return shipmentId;
  }

  protected override visibleToCustomer(customerId: number): Where<Shipment> {
    return { orderId: OrderOf(customerId) };
  }
}
