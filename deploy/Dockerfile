# Build from the top of the checkout: docker build -f deploy/Dockerfile .
FROM python:3.12-slim AS build
COPY . /src
RUN python -m venv /opt/logrobot \
    && /opt/logrobot/bin/pip install --no-cache-dir -c /src/constraints.txt /src

FROM python:3.12-slim
COPY --from=build /opt/logrobot /opt/logrobot
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin logrobot \
    && install -d -o logrobot -g logrobot -m 700 /data
ENV PATH=/opt/logrobot/bin:$PATH LOGROBOT_HOME=/data
USER logrobot
WORKDIR /data
VOLUME /data
HEALTHCHECK --interval=2m --timeout=1m --start-period=10m CMD ["logrobot", "health"]
ENTRYPOINT ["logrobot"]
CMD ["run"]
