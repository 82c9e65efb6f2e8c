import type { NestExpressApplication } from '@nestjs/platform-express';
import { AccessGuard } from './access/access.guard.js';
import { Settings } from './platform/config/settings.js';
import { DtoPipe } from './platform/http/dto.pipe.js';
import { serveSwaggerUi } from './platform/http/openapi.js';
import { ProblemFilter } from './platform/http/problem.filter.js';
import { requestScope } from './platform/http/request-scope.middleware.js';
import type { Log } from './platform/logging/log.js';

/** All that stands between the socket and a controller, in the order in which a request meets it. */
export function buildEdge(app: NestExpressApplication, log: Log): void {
  const settings = app.get(Settings);

  app.useGlobalFilters(new ProblemFilter());
  app.use(requestScope(log));
  if (settings.swagger) serveSwaggerUi(app);
  app.useGlobalGuards(app.get(AccessGuard));
  app.useGlobalPipes(new DtoPipe());
}
