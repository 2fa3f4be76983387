#!/bin/bash
# merge.sh OBJECTIVES...: the front of the whole study. Exits 3 if any job has no whole answer.
set -euo pipefail
results=() missing=()
for job in $(seq "$(grep -c '' settings)"); do
    results+=("results/$job.csv")
    [[ -e results/$job.csv ]] || missing+=("$job")
done
if [[ ${#missing[@]} -gt 0 ]]; then
    echo "These jobs have no whole answer yet: ${missing[*]}" >&2
    exit 3
fi
qrm minimize "${results[@]}" "$@"
