#!/usr/bin/env pwsh
# Builds and runs FemMag from a checkout. It needs only the .NET SDK.
#   ./run.ps1 run [ARGUMENT]...     femmag with these arguments; with none, solves the example core
#   ./run.ps1 test [ARGUMENT]...    the tests; arguments pass to `dotnet test`
#   ./run.ps1 bench [NAME]...       the benchmarks; `--list` names them

# No param block: PowerShell would take femmag's options for its own. It also reads a,b as a list, which is joined again here.
$words = @($args | ForEach-Object { $_ -join ',' })
$task = if ($words.Count -gt 0) { $words[0] } else { 'run' }
$rest = @($words | Select-Object -Skip 1)

if ($task -notin 'run', 'test', 'bench') {
  [Console]::Error.WriteLine("Unknown task '$task'. Usage: run.ps1 run|test|bench [ARGUMENT]...")
  exit 2
}

if (-not (Get-Command dotnet -ErrorAction SilentlyContinue)) {
  [Console]::Error.WriteLine('The .NET 10 SDK is needed, and dotnet is not on the PATH.')
  exit 2
}

switch ($task) {
  'run' {
    if ($rest.Count -eq 0) { $rest = @('solve', "$PSScriptRoot/cases/three-limb-no20.toml") }
    dotnet run --project "$PSScriptRoot/src/FemMag.Cli" -c Release '--' @rest
  }
  'test' { dotnet test "$PSScriptRoot/FemMag.sln" @rest }
  'bench' { dotnet run --project "$PSScriptRoot/tests/FemMag.Benchmarks" -c Release '--' @rest }
}

exit $LASTEXITCODE
