# Shared by the checks that drive the real window on the current X display.
set -euo pipefail
export LC_ALL=C.UTF-8
unset WAYLAND_DISPLAY
scratch=$(mktemp -d)
program=
trap '[ -z "$program" ] || kill "$program" 2>/dev/null; rm -rf "$scratch"' EXIT

# Starts the program, and returns once it has autosaved and its window has the keyboard.
launch() {
  CANARD_HOME=$scratch/home "$@" &
  program=$!
  window=$(timeout 300 xdotool search --sync --onlyvisible --name Canard | tail -n 1)
  xdotool windowfocus --sync "$window"
  eventually "the window has autosaved" true autosaved 'Work('
}

# The autosave is how a check sees what the window holds.
autosaved() { grep -qsF -- "$1" "$scratch"/home/autosave/*.work; }

# eventually CLAIM ACTION CHECK...: does ACTION and polls CHECK. On a slow host a gesture can outrun the frames, so
# it is made again with longer pauses. It must therefore be safe to repeat.
eventually() {
  local claim=$1 action=$2 pause deadline
  shift 2
  for pause in 0.25 0.5 1 2 4 8; do
    $action
    deadline=$((SECONDS + 5 + 5 * ${pause%.*}))
    while ((SECONDS < deadline)); do
      if "$@"; then
        echo "ok: $claim"
        return
      fi
      kill -0 "$program"
      sleep 0.2
    done
  done
  echo "FAILED: $claim" >&2
  return 1
}

keys() {
  for key in "$@"; do
    xdotool key "$key" sleep "$pause"
  done
}

click() { xdotool mousemove --window "$window" "$1" "$2" sleep "$pause" click 1 sleep "$pause"; }
