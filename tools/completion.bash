# Bash completion for reach. It asks the command for its subcommands and options, so it fits
# whichever release is installed. All else falls to bash's completion of file names.

_reach() {
  local reach=${1/#\~/$HOME} word=$2 previous=$3 choices=
  if ((COMP_CWORD == 1)); then
    choices="$("$reach" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }') --help --version"
  elif [[ $word == -* ]]; then
    choices=$("$reach" "${COMP_WORDS[1]}" --help 2>/dev/null |
      sed -nE 's/^  (-. \[ )?(--[a-z0-9-]+).*/\2/p')
  elif [[ $previous == --* ]]; then
    # An option lists its values as "a|b", or as "one of: a, b, c", perhaps over several lines.
    choices=$("$reach" "${COMP_WORDS[1]}" --help 2>/dev/null | tr -s ' \n' ' ' |
      sed -nE -e "s/.* $previous [A-Z]+ one of: (([a-z0-9-]+, )*[a-z0-9-]+).*/\1/p" \
        -e "s/.* $previous (([a-z]+\|)+[a-z]+) .*/\1/p" 2>/dev/null)
  fi
  mapfile -t COMPREPLY < <(compgen -W "${choices//[,|]/ }" -- "$word")
}

complete -o default -o bashdefault -F _reach reach
