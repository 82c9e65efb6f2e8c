import type { NestExpressApplication } from '@nestjs/platform-express';
import { AuthenticationGuard } from './access/authentication.guard.js';
import { AuthorizationGuard } from './access/authorization.guard.js';
import { MetricsService } from './metrics/metrics.service.js';
import { Settings } from './platform/config/settings.js';
import { serveConsole } from './platform/http/console.js';
import { DtoPipe } from './platform/http/dto.pipe.js';
import { NoQueryGuard } from './platform/http/no-query.guard.js';
import { serveSwaggerUi } from './platform/http/openapi.js';
import { ProblemFilter } from './platform/http/problem.filter.js';
import { requestScope } from './platform/http/request-scope.middleware.js';
import { crossOrigin, redirectToHttps, securityHeaders } from './platform/http/security.middleware.js';
import { Traffic } from './platform/http/traffic.js';
import type { Log } from './platform/logging/log.js';
import { RequestContext } from './platform/request-context.js';

/** All that stands between the socket and a controller, in the order in which a request meets it. */
export function buildEdge(app: NestExpressApplication, log: Log): void {
  const settings = app.get(Settings);
  const traffic = app.get(Traffic);
  app.set('trust proxy', settings.trustProxy ?? false);
  traffic.watch(app.getHttpServer());

  // Errors, request ids and timing come first because they wrap the rest: a refusal is timed and logged too.
  app.useGlobalFilters(new ProblemFilter());
  app.use(requestScope(log, app.get(MetricsService).observeRequest));

  app.use(securityHeaders(settings));
  if (settings.httpsRedirect) app.use(redirectToHttps);
  app.use(crossOrigin(settings));
  app.use(traffic.admit);
  serveConsole(app.getHttpAdapter().getInstance());
  if (settings.swagger) serveSwaggerUi(app);

  // From here on the route is known. No body has been read yet.
  app.useGlobalGuards(
    app.get(AuthenticationGuard),
    new AuthorizationGuard(app.get(RequestContext)),
    new NoQueryGuard(),
  );
  app.useGlobalPipes(new DtoPipe());
}
