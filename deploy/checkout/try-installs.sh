#!/usr/bin/env bash
# Has a release, unpacked by an ordinary user who has neither Maven nor Node, and then a clone, each store a file and
# answer a query.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=$(mktemp -d)
service=''
trap '[ -z "$service" ] || { kill "$service"; wait "$service"; }; rm -rf "$work"' EXIT
chmod 755 "$work"

if [ -n "${PELORUS_TEST_DATA:-}" ]; then
  install -m 644 "$PELORUS_TEST_DATA/data/ais/solent_2016-01-12.csv" "$work/ais.csv"
else
  printf 'time,mmsi,lon,lat\n2024-03-01T12:00:00Z,211000001,8,54\n' >"$work/ais.csv"
fi
vessels=$(tail -n +2 "$work/ais.csv" | cut -d, -f2 | sort -u | wc -l)

# try NAME DATA_DIRECTORY COMMAND...
try() {
  local name=$1 data=$2 url='' answer
  shift 2
  "$@" serve --port 0 --data-dir "$data" >"$work/$name.log" 2>&1 &
  service=$!
  until [ -n "$url" ]; do
    sleep 1
    kill -0 "$service" 2>/dev/null || { service=''; cat "$work/$name.log"; exit 1; }
    url=$(sed -n 's/^Pelorus is ready at //p' "$work/$name.log")
  done
  "$@" ingest --url "$url" "$work/ais.csv"
  answer=$("$@" query --url "$url" --format csv 'SELECT (COUNT(*) AS ?n) { ?v a pel:Vessel }' | tail -n 1 | tr -d '\r')
  kill "$service"
  wait "$service"
  service=''
  [ "$answer" -eq "$vessels" ] || { echo "The $name counts $answer vessels, not $vessels."; exit 1; }
  echo "The $name has stored the file, and counts its $vessels vessels."
}

archive=$(./pelorus release "$work")
mkdir "$work/home" "$work/missing"
for tool in mvn node npm; do ln -s "$(command -v false)" "$work/missing/$tool"; done
user=(env "HOME=$work/home" "PATH=$work/missing:/usr/bin:/bin")
if [ "$(id -u)" = 0 ]; then
  chown nobody "$work/home"
  user=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "${user[@]}")
fi
"${user[@]}" tar --extract --file "$archive" --directory "$work/home" --strip-components 1
(cd "$work" && git clone --quiet "file://$OLDPWD" clone)
cd "$work"
try archive "$work/home/data" "${user[@]}" "$work/home/bin/pelorus"
try clone "$work/data" clone/pelorus
