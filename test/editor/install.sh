#!/bin/sh
# Installs a real VS Code (the code-server package) into the folder given, and Debian's Chromium to show it.
set -eu
folder=$1

for program in chromium rg ip make g++ python3; do
  command -v "$program" >/dev/null && continue
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y --no-install-recommends \
    chromium ripgrep iproute2 fonts-dejavu-core make g++ python3
done
[ -e "$folder/installed" ] && exit 0

mkdir -p "$folder"
cd "$folder"
npm init -y >/dev/null
# VS Code 1.100, the newest that runs on Node 20. Only the native modules that it cannot start without are built.
npm install --save-exact --ignore-scripts code-server@4.100.3
JOBS=2 npm_config_build_from_source=true npm rebuild argon2
cd node_modules/code-server/lib/vscode
npm install --omit=dev --ignore-scripts
JOBS=2 npm rebuild @vscode/spdlog native-watchdog
ln -sfn node_modules node_modules.asar
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
touch "$folder/installed"
