import { Module, type OnModuleInit } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE, HttpAdapterHost } from '@nestjs/core';
import type { ExpressAdapter } from '@nestjs/platform-express';
import type { Express } from 'express';
import { AccessModule } from './access/access.module.js';
import { AuthenticationGuard } from './access/authentication.guard.js';
import { AuthorizationGuard } from './access/authorization.guard.js';
import { MetricsModule } from './operations/metrics/metrics.module.js';
import { MetricsService } from './operations/metrics/metrics.service.js';
import { Settings } from './platform/config/settings.js';
import { serveConsole } from './platform/http/console.js';
import { DtoPipe } from './platform/http/dto.pipe.js';
import { InputGuard } from './platform/http/input.guard.js';
import { refuseOtherRequests } from './platform/http/no-route.js';
import { ProblemFilter } from './platform/http/problem.filter.js';
import { requestScope } from './platform/http/request-scope.middleware.js';
import { crossOrigin, redirectToHttps, securityHeaders } from './platform/http/security.middleware.js';
import { Traffic } from './platform/http/traffic.js';
import { Log } from './platform/logging/log.js';

/** The middleware and global providers, in the order in which a request meets them. */
@Module({
  imports: [AccessModule, MetricsModule],
  providers: [
    { provide: APP_GUARD, useExisting: AuthenticationGuard },
    { provide: APP_GUARD, useClass: AuthorizationGuard },
    { provide: APP_GUARD, useClass: InputGuard },
    { provide: APP_PIPE, useClass: DtoPipe },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class EdgeModule implements OnModuleInit {
  private express?: Express;
  private readonly pages: ((app: Express) => void)[] = [serveConsole];

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
    private readonly traffic: Traffic,
    private readonly metrics: MetricsService,
    host: HttpAdapterHost<ExpressAdapter>,
  ) {
    // Earlier than `configure` would be, so that the middleware also covers paths that Nest does not know. Commands have no adapter.
    host.init$.subscribe(() => {
      this.express = host.httpAdapter?.getInstance<Express>();
      if (this.express) this.useMiddleware(this.express);
    });
  }

  /** Call it before `init`. Express tries routes one by one, so pages are put behind those of the API. */
  addPages(serve: () => void): void {
    this.pages.push(serve);
  }

  /** By now the controllers' routes are known. */
  onModuleInit(): void {
    if (!this.express) return;
    for (const serve of this.pages) serve(this.express);
    refuseOtherRequests(this.express);
  }

  private useMiddleware(app: Express): void {
    const { settings } = this;
    app
      .disable('etag')
      .disable('x-powered-by')
      .set('trust proxy', settings.trustProxy ?? false);
    // Request ids and timing come first, so that a refusal is timed and logged too.
    app.use(requestScope(this.log, this.metrics.observeRequest));
    app.use(securityHeaders(settings));
    if (settings.httpsRedirect) app.use(redirectToHttps);
    app.use(crossOrigin(settings));
    app.use(this.traffic.admit);
  }
}
