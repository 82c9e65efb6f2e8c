/** Global, since nearly every feature needs the currency or the time zone. */
@Global()
@Module({
  imports: [TypeOrmModule.forFeature([Store])],
  controllers: [StoreController],
  providers: [StoreService, StoreSettingsService, StoreRepository, { provide: TimeZone, useExisting: StoreSettingsService }],
  exports: [StoreService, StoreSettingsService, TimeZone],
})
export class StoreModule {}
