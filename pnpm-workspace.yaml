packages:
  - packages/*
engineStrict: true
allowBuilds:
  esbuild: false
  '@serialport/bindings-cpp': false
