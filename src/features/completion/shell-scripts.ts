// Each script only hands mkly the line up to the cursor, so a saved script never goes out of date.
export const SCRIPTS = {
  bash: `_mkly() {
  local IFS=$'\\n' reply
  COMPREPLY=()
  while read -r reply; do COMPREPLY+=("$reply"); done < <("\${1/#\\~/$HOME}" --completion bash -- "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  case "\${COMPREPLY[0]}" in *[/=]) compopt -o nospace 2>/dev/null ;; esac
}
complete -F _mkly mkly`,
  zsh: `#compdef mkly
_mkly() {
  local reply
  local -a open closed
  for reply in \${(f)"$(\${(Q)~words[1]} --completion zsh -- "\${words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)"}; do
    if [[ \${reply%%$'\\t'*} == *[/=] ]]; then open+=(\${reply/$'\\t'/:}); else closed+=(\${reply/$'\\t'/:}); fi
  done
  _describe mkly closed -- open -S ''
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _mkly; else compdef _mkly mkly; fi`,
  fish: `function __mkly
    set -l words (commandline -opc)
    $words[1] --completion fish -- (commandline -cp | string collect) 2>/dev/null
end
complete -c mkly -f -a '(__mkly)'`,
  // The line goes in a variable, which npm's script cannot damage.
  powershell: `Register-ArgumentCompleter -Native -CommandName mkly -ScriptBlock {
  param($word, $command, $cursor)
  $length = $cursor - $command.Extent.StartOffset
  $env:MKLY_LINE = $command.Extent.Text.PadRight($length).Substring(0, $length)
  $replies = & $command.GetCommandName() --completion powershell 2>$null
  Remove-Item Env:MKLY_LINE
  foreach ($reply in $replies) {
    $text, $name, $tip = ConvertFrom-Json $reply | ForEach-Object { $_ }
    [System.Management.Automation.CompletionResult]::new($text, $name, 'ParameterValue', $tip)
  }
}`,
};
