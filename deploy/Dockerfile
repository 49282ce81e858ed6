# UNTESTED: this image has never been built. From the top of the checkout: docker build -f deploy/Dockerfile .
FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN pip install --no-cache-dir uv \
    && uv venv /opt/mibgas \
    && uv pip install --no-cache --compile-bytecode --python /opt/mibgas \
        --constraints /source/requirements.lock "/source[pkcs11]"

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        fonts-dejavu-core libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --home-dir /var/lib/mibgas mibgas \
    && install -d -m 700 -o mibgas -g mibgas /var/lib/mibgas
COPY --from=build /opt/mibgas /opt/mibgas
ENV PATH=/opt/mibgas/bin:$PATH MIBGAS_DATA_DIR=/var/lib/mibgas
USER mibgas
WORKDIR /var/lib/mibgas
VOLUME /var/lib/mibgas
EXPOSE 8000
ENTRYPOINT ["mibgas"]
# Every address of the container. Publish the port on the host's loopback alone.
CMD ["serve", "--host", "0.0.0.0"]
