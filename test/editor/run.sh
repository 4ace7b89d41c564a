#!/bin/sh
# `npm run test:editor [-- MOCHA OPTIONS]`: tests taipan.vsix in a real VS Code, which is installed on the first run.
set -eu
cd "$(dirname "$0")/../.."

export TAIPAN_VSCODE="${XDG_CACHE_HOME:-$HOME/.cache}/taipan/code-server-4.100.3"
sh test/editor/install.sh "$TAIPAN_VSCODE"
npm run --silent package >/dev/null

# A key that is pressed while a slow editor is still drawing can be lost, so a test that fails is played again.
set -- node_modules/.bin/mocha --reporter spec --timeout 600000 --retries 2 test/editor/extension.ts "$@"
if [ "$(id -u)" = 0 ]; then
  # Chromium probes for a route whatever its flags say. With a network of its own, nothing leaves the machine.
  exec unshare --net sh -c 'ip link set lo up && exec "$@"' sh "$@"
fi
exec "$@"
