#!/bin/sh
# Runs search.lac as N shards under GNU parallel, and merges them, in the working folder.
#
#   parallel.sh N [options of parallel]
#
# Run it again to resume after a failure. LAC names the program if it is not on the PATH.
set -eu
shards=${1:?usage: parallel.sh N [options of parallel]}
shift
here=$(cd "$(dirname "$0")" && pwd)
lac=${LAC:-lac}

seq "$shards" | parallel --quote --halt soon,fail=1 "$@" \
    "$lac" --threads 1 "$here/search.lac" {} "$shards"
"$lac" "$here/merge.lac" "$shards"
