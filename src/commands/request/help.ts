/** It fits a screen of 80 by 24. */
export const HELP = `Usage: mkly [flags] [name=value | folder/ | target]... [-- LilyPond's arguments]
A bare mkly builds main.ly and every part-*.ly, or else every score it finds.

Build    paper=a4,letter, format=svg  on other paper, in another format
         -o, --output-dir <dir>       write here, not in output/
         -j, --jobs <n>               engravings at once (default: the cores)
         --strict, --fail-fast        fail on a warning; stop at a failure
         --engine <auto|plain|warm>   how LilyPond is started
Edit     --preview, --port <n>        show the score in the browser as you save
         --follow                     on each save, engrave the bars edited
         -w, --watch                  on each save, build again
         --open                       show the score in the system's viewer
         --bars <range>               only these bars: 120-135, or 3:20-27
         --at <file:line>             only the bars around that line
Set up   --init                       start a project, or write rules for one
         --upgrade                    bring the sources up to this LilyPond
         --encoding <name>            with it: what files not in UTF-8 are in
         -l, --load <file>            load a rules module
         --no-rules                   do not load mkly-rules.*
         --completion <shell>         for bash, zsh, fish or powershell
Look     --list, -n, --dry-run        show the targets; print the commands
         -q, --quiet, --json          problems only; the result as JSON
         -d, --debug, --verbose       show the rules, commands and full logs
         -v, --version, -h, --help    as usual`;
