# Sourced by checks that need `root`. Enters a scratch folder, in which plain/ is a small project
# that has every kind of job.
export PATH="$root/.venv/bin:$PATH:/usr/sbin"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

mkdir -p plain/config/studies
cp "$root"/tests/workflow/cases.csv plain
cp "$root"/tests/workflow/config.yaml plain/config
cp "$root"/tests/workflow/tiny.yaml plain/config/studies

fail() { echo "$*" >&2 && exit 1; }

# run FOLDER ARGUMENT...: writes FOLDER.log, and shows it only on failure.
# A hung query to a scheduler ignores SIGTERM.
run() {
  local folder=$1 && shift
  if ! timeout --signal KILL 1200 lockdownlab run --directory "$folder" "$@" &> "$folder.log"; then
    tail -n 60 "$folder"/.snakemake/log/* "$folder.log" || true
    fail "The run in $folder/ failed."
  fi
  echo "$folder: done after $SECONDS s"
}

same_tables() {
  local tables table
  tables=$(cd plain && find results -name '*.csv')
  [ -n "$tables" ] || fail "There are no tables to compare with."
  for table in $tables; do cmp {plain,"$1"}/"$table"; done
}
