telemetry: off
extends:
  - recommended
rules:
  # /products/{id}/stock and /products/page/{page} only look alike: an id matches nothing but digits.
  no-ambiguous-paths: off
