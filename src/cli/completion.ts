// Completion scripts, derived from the flag table.
import { FLAGS, type Flag, spellingsOf } from "./flags.js";

const takesPath = ({ value = "" }: Flag): boolean => ["FILE", "DIR", "PATH", "TARGET", "OLD"].includes(value);
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function bash(): string {
  const cases = FLAGS.filter(({ value }) => value !== undefined).map((flag) => {
    // An empty reply falls back to file names, so a flag that takes none turns that off.
    const reply = flag.choices ? `COMPREPLY=($(compgen -W '${flag.choices.join(" ")}' -- "$word"))` : ":";
    return `    ${spellingsOf(flag).join("|")}) ${takesPath(flag) ? "" : "compopt +o default 2>/dev/null; "}${reply}; return ;;`;
  });
  return `_jwhich() {
  local word=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  case \${COMP_WORDS[COMP_CWORD-1]} in
${cases.join("\n")}
  esac
  if [[ $word == -* ]]; then COMPREPLY=($(compgen -W '${FLAGS.flatMap(spellingsOf).join(" ")}' -- "$word")); fi
}
complete -o default -F _jwhich jwhich
`;
}

function zsh(): string {
  const specs = FLAGS.flatMap((flag) => {
    const action = flag.choices
      ? `(${flag.choices.join(" ")})`
      : flag.value === "DIR"
        ? "_files -/"
        : takesPath(flag)
          ? "_files"
          : " ";
    const value = flag.value === undefined ? "" : `:${flag.value}:${action}`;
    const help = flag.help.replace(/[[\]:]/g, "\\$&");
    return spellingsOf(flag).map((spelling) => quoted(`${flag.repeats ? "*" : ""}${spelling}[${help}]${value}`));
  });
  return `#compdef jwhich
_jwhich() {
  _arguments -S \\
    ${specs.join(" \\\n    ")} \\
    '*:name:_files'
}
if [[ $funcstack[1] == _jwhich ]]; then _jwhich "$@"; else compdef _jwhich jwhich; fi
`;
}

function fish(): string {
  const lines = FLAGS.map((flag) => {
    const names = spellingsOf(flag).map((each) =>
      each.startsWith("--") ? `-l ${each.slice(2)}` : `-o ${each.slice(1)}`,
    );
    const value = flag.choices
      ? ` -x -a '${flag.choices.join(" ")}'`
      : takesPath(flag)
        ? " -r -F"
        : flag.value
          ? " -x"
          : "";
    return `complete -c jwhich ${names.join(" ")}${value} -d ${quoted(flag.help)}\n`;
  });
  return lines.join("");
}

export function completionScript(shell: string): string {
  return shell === "bash" ? bash() : shell === "zsh" ? zsh() : fish();
}
