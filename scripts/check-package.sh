#!/usr/bin/env bash
# Installs Obligo outside the checkout, from `npm pack` and from a git URL of HEAD, and runs each installation.
# An argument is the absolute path of a file that `npm pack` has already written.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || { kill "$server"; wait "$server"; } || true; rm -rf "$scratch"' EXIT

check_installation() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --prefer-offline "$2"

  PORT=0 OBLIGO_DATA_DIR=data env -u DATABASE_URL -u OBLIGO_ADMIN_KEY node_modules/.bin/obligo serve >out.log 2>err.log &
  server=$!
  until url=$(grep -o -m1 'http://[0-9.:]*' out.log); do
    kill -0 "$server" || { cat err.log; exit 1; }
    sleep 0.5
  done
  grep 'Expected shortfall' out.log
  node -e 'fetch(process.argv[1]).then((reply) => process.exit(reply.ok ? 0 : 1))' "$(head -n1 <<<"$url")/"
  kill "$server" && wait "$server"
  server=

  # The library, as a typed program would use it. One written against the first release must still compile.
  cp "$checkout/examples/library.ts" "$checkout/test/releases/0.1.0/program.ts" .
  "$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2023 library.ts program.ts
  node library.js
  echo "The installation from $1 works."
}

[ $# -gt 0 ] || (cd "$checkout" && npm pack --silent --pack-destination "$scratch")
check_installation pack "${1:-$(echo "$scratch"/obligo-*.tgz)}"
check_installation git "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
