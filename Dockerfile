FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/meantime \
    && /opt/meantime/bin/pip install --no-cache-dir -c /source/constraints.txt /source

FROM python:3.11-slim-bookworm
RUN useradd --system --uid 10001 --create-home meantime
COPY --from=build /opt/meantime /opt/meantime
ENV PATH=/opt/meantime/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/meantime
EXPOSE 8000
ENTRYPOINT ["meantime"]
CMD ["web", "--host", "0.0.0.0"]
