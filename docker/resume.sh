#!/usr/bin/env bash
# Usage: resume.sh STATE_FOLDER FLINK_ENTRY_POINT standalone-job ARGUMENT...
#
# Without high availability, a restarted JobManager would read the IQ topic from its start, and write
# every result again. This starts it from the latest checkpoint or savepoint instead.
set -euo pipefail
shopt -s nullglob

state=$1
latest=
latest_id=-1
for metadata in "$state"/checkpoints/*/chk-*/_metadata "$state"/savepoints/*/_metadata; do
  # Flink's magic number, a version, and the checkpoint's id, which rises across restores.
  header=$(od -An -v -tx1 -N16 "$metadata" | tr -d ' \n')
  if [[ ! $header =~ ^4960672d.{8}(.{16})$ ]]; then
    echo "The saved state in ${metadata%/*} is damaged; restore it, or delete it." >&2
    exit 1
  fi
  id=$((16#${BASH_REMATCH[1]}))
  if ((id > latest_id)); then
    latest=${metadata%/*}
    latest_id=$id
  fi
done

[[ -n $latest ]] || exec "${@:2}"

# Each start has a folder of its own, and Flink leaves its last checkpoint there.
for folder in "$state"/checkpoints/*/; do
  [[ $latest == "$folder"* ]] || rm -rf -- "$folder"
done
echo "Resuming from $latest" >&2
exec "$2" "$3" --fromSavepoint "file://$latest" "${@:4}"
