FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props ./
COPY src src
COPY python/topk python/topk
# Naming the architecture turns on ReadyToRun.
RUN dotnet publish src/Cli -c Release -a "${TARGETARCH:-$(dpkg --print-architecture)}" -o /app

# The plots' font is inside topk, so the image needs no font package.
FROM mcr.microsoft.com/dotnet/aspnet:10.0 AS plain
COPY --from=build /app /app
ENV PATH="/app:$PATH"
USER 1654
WORKDIR /tmp
ENTRYPOINT ["topk"]

# For studies with Python: docker build --target python. PACKAGES names more of the system's, such as python3-scipy.
# Without OpenBLAS, NumPy gets the reference BLAS, which is several times slower.
FROM plain AS python
ARG PACKAGES=""
USER root
RUN apt-get update && apt-get install -y --no-install-recommends python3-numpy libopenblas0-pthread $PACKAGES && rm -rf /var/lib/apt/lists/*
USER 1654

# The default target.
FROM plain
