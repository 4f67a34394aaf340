#!/bin/sh
# Installs the wheel, the sdist and the last commit in a new environment outside the checkout,
# and has each compute the paper's table.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
"${PYTHON:-python3}" -m venv environment

# Sage comes with the first, and stays for the others.
for source in "$(ls "$root"/dist/*.whl)[passagemath]" "$root"/dist/*.tar.gz "git+file://$root"; do
    echo "Installing from $source"
    environment/bin/pip install --quiet "$source"
    environment/bin/sage-hqc table > table.txt
    # Each of the 26 rows shows its parameters twice: as computed, and as printed in the paper.
    test "$(grep -cE '(\[[0-9, ]+\]) .* \1' table.txt)" = 26
    environment/bin/pip uninstall --quiet --yes sage-hqc
done
echo "All three run. The environment takes $(du -sm environment | cut -f1) MB."
