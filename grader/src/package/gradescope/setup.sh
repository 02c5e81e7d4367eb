#!/bin/bash
# Runs once, when Gradescope builds the image. The grader brings its own libraries, so only languages are installed.
set -eu
cd "$(dirname "$0")"
. ./settings.sh

if [ -z "$with" ]; then
    for tool in python3 g++ make; do
        command -v "$tool" >/dev/null || packages="$packages $tool"
    done
fi
if [ -n "$packages" ]; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y $packages
fi
for tool in $tools; do
    command -v "$tool" >/dev/null || {
        echo "$tool is not installed; make the package again with --install PACKAGE" >&2
        exit 1
    }
done

chmod +x as-student grader/edp-grade grader/lib/*
grader/edp-grade --version
