name: jwhich
description: Fail a build for duplicate classes, broken references or a program that will not start
branding:
  icon: search
  color: blue

inputs:
  args:
    description: The question and the classpath, as on the command line. Quotes group words, and nothing is expanded
    default: --dupes --project .
  working-directory:
    description: Where to run
    default: .
  sarif:
    description: A file to write SARIF to, for a later step to upload
    default: ""

runs:
  using: composite
  steps:
    - name: Build jwhich
      shell: bash
      run: test -f "$GITHUB_ACTION_PATH/dist/cli/main.js" || node "$GITHUB_ACTION_PATH/scripts/build.mjs"

    - name: Check the classpath
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        JWHICH_ARGS: ${{ inputs.args }}
        JWHICH_SARIF: ${{ inputs.sarif }}
      run: |
        printf '%s' "$JWHICH_ARGS" | xargs printf '%s\0' > "$RUNNER_TEMP/jwhich-words"
        words=()
        while IFS= read -r -d '' word; do words+=("$word"); done < "$RUNNER_TEMP/jwhich-words"
        # The words may end in a java command, so the flags go first.
        jwhich() { node "$GITHUB_ACTION_PATH/bin/jwhich.js" "$@" "${words[@]}"; }

        status=0
        jwhich --format github || status=$?
        [ "$status" -le 1 ] || exit "$status"

        # The first run has compiled. The reports exit as it did.
        case " ${words[*]} " in *" --project"[\ =]*) words=(--no-build "${words[@]}") ;; esac
        jwhich --format markdown >> "$GITHUB_STEP_SUMMARY" || [ $? -eq 1 ]
        [ -z "$JWHICH_SARIF" ] || jwhich --format sarif --output "$JWHICH_SARIF" || [ $? -eq 1 ]
        exit "$status"
