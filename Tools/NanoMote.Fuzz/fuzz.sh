#!/usr/bin/env bash
# Fuzzes parsers, with checked arithmetic in Shared. docs/testing.md says what it needs.
set -euo pipefail
if [ $# -lt 2 ] || ! type -P sharpfuzz libfuzzer-dotnet >/dev/null; then
  echo "usage: fuzz.sh SECONDS TARGET..., with sharpfuzz and libfuzzer-dotnet on the PATH" >&2
  exit 2
fi
seconds=$1
shift
cd "$(dirname "$0")/../.."
dotnet build Tools/NanoMote.Fuzz -c Release -p:Checked=true -p:RunAnalyzers=false
plain=$PWD/artifacts/checked/bin/NanoMote.Fuzz/release
mkdir -p artifacts/fuzz
cd artifacts/fuzz
rm -rf bin fault-*
cp -r "$plain" bin

# The simulator is left out: it only carries the frames, and tracing it would cost most of the time.
for assembly in bin/NanoMote.*.dll; do
  [[ $assembly =~ \.(Fuzz|Il|Simulation)\.dll$ ]] || sharpfuzz "$assembly"
done

for target; do
  dotnet "$plain/NanoMote.Fuzz.dll" corpus "$target" "$target"
  libfuzzer-dotnet --target_path=bin/NanoMote.Fuzz --target_arg="$target" -max_total_time="$seconds" -timeout=30 \
    -artifact_prefix="fault-$target-" -print_final_stats=1 "$target"
done
! ls "$PWD"/fault-* 2>/dev/null
