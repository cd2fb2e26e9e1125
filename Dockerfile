FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22-bookworm-slim
WORKDIR /app
# The embedded Postgres makes links in its own package when it first starts.
COPY --from=build --chown=node:node /app/node_modules node_modules
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/dist dist
COPY --from=build /app/prisma prisma
COPY --from=build /app/examples examples
RUN ln -s /app/dist/cli/main.js /usr/local/bin/adit && install -d -o node -g node -m 700 /data

USER node
ENV NODE_ENV=production ADIT_HOST=0.0.0.0 ADIT_PORT=4000 ADIT_DATA_DIR=/data
VOLUME /data
EXPOSE 4000
# The one folder that may be written to, so that `adit backup FILE` works.
WORKDIR /data
# The server speaks HTTP or HTTPS. Its certificate is not for the loopback address, so it is not checked.
HEALTHCHECK --interval=10s --start-period=60s CMD ["node", "--no-warnings", "-e", "process.env.NODE_TLS_REJECT_UNAUTHORIZED = '0'; const ask = (scheme) => fetch(`${scheme}://127.0.0.1:${process.env.ADIT_PORT}/readyz`); ask('http').catch(() => ask('https')).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["adit"]
CMD ["serve"]
