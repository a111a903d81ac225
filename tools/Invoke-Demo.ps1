# Restores a folder of photographs: the user's, or the samples.
param([string] $Path, [string] $Destination)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1"

# The demo's own folder is made afresh. A folder that the user names is never emptied or overwritten.
$demo = Get-RepositoryPath 'artifacts/demo'
if (-not $Destination -and (Test-Path -LiteralPath $demo)) { Remove-Item -LiteralPath $demo -Recurse }
if (-not $Destination) { $Destination = Join-Path $demo 'restored' }
if (-not $Path) {
    # The samples are clean, so they first become JPEGs such as people have: much compressed, noisy, and soft.
    $Path = Join-Path $demo 'spoilt'
    $samples = Import-Image -LiteralPath (Get-RepositoryPath 'tests/pictures/samples')
    $asJpeg = @{ Destination = $Path; Format = 'Jpeg'; StripMetadata = $true; Force = $true }
    $samples | Export-Image @asJpeg -Suffix '-compressed' -Quality 30
    $samples | Add-ImageNoise -Sigma 12 -Seed 1 | Export-Image @asJpeg -Suffix '-noisy' -Quality 80
    $samples | Add-ImageNoise -Blur 1.2 -Sigma 3 -Seed 1 | Export-Image @asJpeg -Suffix '-soft' -Quality 85
}

$ErrorActionPreference = 'Continue'
$report = Join-Path $demo 'report.html'
$written = @(Import-Image -LiteralPath $Path -Recurse | Repair-Image | Export-ImageReport $report -Force -PassThru | Export-Image -Destination $Destination -PassThru)
"Restored $($written.Count) pictures from $Path"
"The results are in $Destination"
"Compare before and after in $report"
exit ($written ? 0 : 1)
