#!/usr/bin/env bash
# Prints the home of a JDK 17, and installs one if there is none. Only that release reproduces the Java library.
set -euo pipefail

find_home() {
    local home
    for home in "${JAVA_HOME-}" /usr/lib/jvm/*; do
        if [[ -x $home/bin/javac ]] && grep --quiet --no-messages '^JAVA_VERSION="17[."]' "$home/release"; then
            echo "$home"
            return
        fi
    done
    return 1
}

if ! find_home; then
    "$(dirname "$0")/need.sh" openjdk-17-jdk-headless:openjdk-17-jdk-headless >&2
    find_home
fi
