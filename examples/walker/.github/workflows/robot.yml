# Set the repository variable CM2_TOOLS to where npm can get the tools: a git+https URL, or a tarball in this repository.
name: robot
on: [push, pull_request]

jobs:
  virtual:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm install --global "$CM2_TOOLS"
        env:
          CM2_TOOLS: ${{ vars.CM2_TOOLS }}
      - run: make test servos run

  # For a runner that has the tools and boards attached. The variable FIXTURE_PORTS lists their ports.
  fixture:
    needs: virtual
    if: github.event_name == 'push' && github.ref == 'refs/heads/main' && vars.FIXTURE_PORTS != ''
    runs-on: self-hosted
    concurrency: fixture
    steps:
      - uses: actions/checkout@v4
      - run: make deploy PORT="$FIXTURE_PORTS"
        env:
          FIXTURE_PORTS: ${{ vars.FIXTURE_PORTS }}
