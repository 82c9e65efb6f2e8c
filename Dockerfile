FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm run build && npm ci --omit=dev --workspaces=false --ignore-scripts && npm rebuild

FROM node:24-bookworm-slim
ENV NODE_ENV=production HOST=0.0.0.0 DATA_DIR=/data
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
COPY --from=build /app/node_modules node_modules
RUN install -d -o node -g node /data && ln -s /app/bin/inventrack.js /usr/local/bin/inventrack
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=2m CMD ["inventrack", "health"]
ENTRYPOINT ["inventrack"]
