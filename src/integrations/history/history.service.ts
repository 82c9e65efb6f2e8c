/** Reads what `ChangeLog` has written. */
@Injectable()
export class HistoryService {
  constructor(
    private readonly context: RequestContext,
    private readonly history: HistoryRepository,
  ) {}

  list(query: HistoryQuery): Promise<HistoryPage> {
    return this.history.list(query, this.context.caller?.role === 'admin' ? [] : ADMIN_RESOURCES);
  }
}
