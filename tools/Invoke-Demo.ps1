# Restores a folder of photographs: the user's, or the samples.
param([string] $Path, [string] $Destination)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1"

# The demo's own folder is made afresh. A folder that the user names is never emptied or overwritten.
$demo = Get-RepositoryPath 'artifacts/demo'
if (-not $Destination -and (Test-Path -LiteralPath $demo)) { Remove-Item -LiteralPath $demo -Recurse }
if (-not $Destination) { $Destination = Join-Path $demo 'restored' }
if (-not $Path) { $Path = Get-RepositoryPath 'tests/pictures/samples' }

$ErrorActionPreference = 'Continue'
$written = @(Import-Image -LiteralPath $Path -Recurse | Invoke-GMS3Filter | Export-Image -Destination $Destination -PassThru)
"Restored $($written.Count) pictures from $Path"
"The results are in $Destination"
exit ($written ? 0 : 1)
